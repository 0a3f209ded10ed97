package dev.fadewire.cli;

import dev.fadewire.analysis.internal.check.CheckResult;
import dev.fadewire.analysis.internal.check.MacCheck;
import dev.fadewire.analysis.internal.check.Violation;
import dev.fadewire.cli.internal.report.Json;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.options.MacParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Finds violations of 802.11's MAC rules in a capture, and fails if there are any.")
final class CheckCommand implements Callable<Integer> {
    private static final int VERSION = 1;
    private static final Map<String, String> MARKS = Map.of(
            "start", "the start of a frame",
            "end", "the end of a frame",
            "start-if-sent", "the start of a sent frame, and the end of a received one",
            "first-bit", "a frame's first bit after the preamble");

    @Parameters(paramLabel = "CAPTURE", description = "A pcap or pcapng file, or - for standard input.")
    private String capture = "";

    @Option(names = "--mac", paramLabel = "dcf:KEYS", description = "The slot and AIFSN in use, as in dcf:slot=long.")
    private String mac = "dcf";

    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        DcfConfig options = Flag.read("--mac", mac, MacParser::parse).orElse(DcfConfig.DEFAULTS);
        MacCheck check = new MacCheck();
        CaptureInput.forEach(CaptureInput.open(capture), capture, check::add);
        CheckResult result = check.judge(options);
        if (result.frames() == 0) {
            throw new InputException(capture
                    + " has no 802.11 frames. Give a capture from a monitor interface, or an air view from --capture.");
        }
        if (json) {
            printJson(result);
        } else {
            printText(result);
        }
        return result.violations().isEmpty() ? 0 : 1;
    }

    private static void printText(CheckResult result) {
        StringBuilder text = new StringBuilder();
        for (Violation violation : result.violations()) {
            text.append("frame " + violation.frame() + ": " + violation.rule().key() + ": " + violation.subject()
                    + ": expected " + violation.expected() + ", found " + violation.found() + "\n");
        }
        System.out.print(text);
        int count = result.violations().size();
        Terminal.say(result.frames() + " frames, "
                + (count == 0 ? "no violations" : count == 1 ? "1 violation" : count + " violations") + "."
                + (MARKS.containsKey(result.timestamps())
                        ? " Timestamps mark " + MARKS.get(result.timestamps()) + "."
                        : ""));
        Map<String, List<String>> byReason = new LinkedHashMap<>();
        result.unjudged()
                .forEach((rule, reason) -> byReason.computeIfAbsent(reason, same -> new ArrayList<>())
                        .add(rule.key()));
        byReason.forEach(
                (reason, rules) -> Terminal.say("Not judged: " + String.join(", ", rules) + ": " + reason + "."));
    }

    private static void printJson(CheckResult result) throws IOException {
        Map<String, Object> fields = Json.object(
                "version", VERSION,
                "frames", result.frames(),
                "timestamps", result.timestamps(),
                "violations",
                        result.violations().stream()
                                .map(each -> Json.object(
                                        "frame",
                                        each.frame(),
                                        "rule",
                                        each.rule().key(),
                                        "subject",
                                        each.subject(),
                                        "expected",
                                        each.expected(),
                                        "found",
                                        each.found()))
                                .toList(),
                "unjudged",
                        result.unjudged().entrySet().stream()
                                .map(each -> Json.object("rule", each.getKey().key(), "reason", each.getValue()))
                                .toList());
        Json.write(System.out, generator -> Json.fields(generator, fields));
    }
}

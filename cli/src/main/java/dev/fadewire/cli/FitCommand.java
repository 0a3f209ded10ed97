package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.analysis.internal.fit.Fit;
import dev.fadewire.analysis.internal.fit.FittedModel;
import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.analysis.internal.trace.CaptureFlows;
import dev.fadewire.analysis.internal.trace.FormatHints;
import dev.fadewire.analysis.internal.trace.TextTraceReader;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.cli.internal.report.FitReport;
import dev.fadewire.cli.internal.report.Printable;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.serializers.capture.CaptureReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "fit", description = "Measures how bursty a real link is, and derives models that repeat it.")
final class FitCommand implements Callable<Integer> {
    private static final Map<String, String> MODELS = Map.of(
            Fit.DISCRETE, Fit.DISCRETE, Fit.ERF, Fit.ERF, Fit.GILBERT_ELLIOTT, Fit.GILBERT_ELLIOTT, "best", "best");

    @Parameters(
            paramLabel = "TRACE",
            description =
                    "A monitor capture, zeros and ones, received sequence numbers, a table, or the output of ping, fping or irtt; - for standard input.")
    private String name = "";

    @Option(names = "--save", paramLabel = "PROFILE", description = "Saves the fitted model as a file for --profile.")
    private @Nullable String profile;

    @Option(
            names = "--model",
            paramLabel = "NAME",
            description = "The model to save: discrete (the default), erf, gilbert-elliott or best.")
    private String model = Fit.DISCRETE;

    @Option(
            names = "--interval",
            paramLabel = "TIME",
            description = "The time from one frame to the next, if the trace has none.")
    private @Nullable String interval;

    @Option(
            names = "--flow",
            paramLabel = "N",
            description = "The flow to fit, if the file has several. Default: 1, the busiest.")
    private String flow = "1";

    @Option(
            names = "--columns",
            paramLabel = "ROLE=COLUMN,...",
            description =
                    "What a table's columns hold, as in seq=2,lost=timeout. The roles are received, lost, rtt, seq and time.")
    private String columns = "";

    @Option(
            names = "--no-reply",
            paramLabel = "NUMBER",
            description = "The round-trip time that a table gives for a lost frame, or none.")
    private @Nullable String noReply;

    @Option(
            names = "--numbers",
            paramLabel = "wrap|restart",
            description = "Whether a large backward jump in sequence numbers is a wrap-around or a restart.")
    private @Nullable String numbers;

    @Mixin
    private ResultFlags results = new ResultFlags();

    @Override
    public Integer call() throws IOException {
        String chosen = Flag.read("--model", model, text -> Choices.pick("model", text, MODELS));
        Outputs outputs = new Outputs();
        if (Files.isRegularFile(Path.of(name))) {
            outputs.claim("TRACE", name);
        }
        results.claim(outputs);
        if (profile != null) {
            outputs.claimForLater("--save", profile);
        }
        List<Trace> traces = read();
        Trace trace = traces.get(Flag.read("--flow", flow, text -> (int) Units.count(text, 1, traces.size())) - 1);
        if (trace.frames() < 2) {
            throw new InputException(name + " has fewer than two frames in a row. Give a longer trace.");
        }
        trace.doubts().forEach(doubt -> Terminal.warn(Printable.of(doubt) + "."));
        Fit fit = Fit.of(
                interval == null ? trace : trace.spaced(Flag.read("--interval", interval, Units::positiveNanos)));
        results.give(new FitReport(name, fit, traces), outputs);
        if (profile != null) {
            FittedModel saved = fit.model(chosen.equals("best") ? fit.best().orElse(Fit.DISCRETE) : chosen);
            Outputs.writeWhole(
                    profile,
                    out -> out.write(ScenarioFile.write(LinkSettings.both(saved.options()))
                            .getBytes(UTF_8)));
        }
        return 0;
    }

    private FormatHints hints() {
        return new FormatHints(
                Flag.read("--columns", columns, FormatHints::parseColumns),
                noReply == null
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(Flag.read("--no-reply", noReply, FormatHints::parseNoReply)),
                Optional.ofNullable(numbers)
                        .map(word -> Flag.read("--numbers", word, FormatHints.BackwardJump::parse)));
    }

    /** Reads the trace. A pipe is copied to a file first, because detecting the format needs more than one pass. */
    private List<Trace> read() throws IOException {
        Path source = Path.of(name.equals(CaptureInput.STANDARD_INPUT) ? "/dev/stdin" : name);
        if (Files.isRegularFile(source) || Files.isDirectory(source) || !Files.isReadable(source)) {
            return read(source);
        }
        Path copy = Files.createTempFile("fadewire-", ".trace");
        try (InputStream in = Files.newInputStream(source);
                OutputStream out = Files.newOutputStream(copy)) {
            in.transferTo(out);
            return read(copy);
        } finally {
            Files.delete(copy);
        }
    }

    private List<Trace> read(Path file) throws IOException {
        CaptureReader reader;
        try {
            reader = CaptureReader.open(file);
        } catch (IOException noCapture) {
            return TextTraceReader.read(file, name, hints());
        }
        CaptureFlows flows = new CaptureFlows();
        CaptureInput.forEach(reader, name, flows::add);
        List<Trace> traces = flows.traces();
        if (traces.isEmpty()) {
            throw new InputException(
                    name + " has no 802.11 frames with sequence numbers. Give a capture from a monitor interface.");
        }
        return traces;
    }
}

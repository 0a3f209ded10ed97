package dev.fadewire.cli;

import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.cli.internal.control.ControlClient;
import dev.fadewire.cli.internal.report.Printable;
import dev.fadewire.cli.internal.running.RunDirectory;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.emulator.internal.options.text.Choices;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "ctl", description = "Lists running emulators, shows their counters, and changes their links.")
final class CtlCommand implements CommandWithLink {
    private final LinkFlags options = new LinkFlags(false);

    @Parameters(
            arity = "0..1",
            paramLabel = "ACTION",
            description = {
                "list      the running emulators; the default",
                "show      settings and counters",
                "set       the link options that follow",
                "scenario  the run so far, as a file for 'fadewire run'"
            })
    private String action = "list";

    @Option(
            names = "--pid",
            paramLabel = "PID",
            description = "The process id of the emulator, if several are running.")
    private @Nullable String pid;

    @Option(names = "--link", paramLabel = "NAME", description = "The link to change. Default: all.")
    private String link = "";

    @Option(names = "--station", paramLabel = "NAME", description = "The station to change. Default: all.")
    private String station = "";

    @Option(names = "--json", description = "Prints the status as JSON, for show and set.")
    private boolean json;

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        ChannelProviders.passUnknownModels();
        LinkSettings changes = options.given();
        if (!changes.isEmpty() && !action.equals("set")) {
            throw new InputException("link options are for 'fadewire ctl set'. Add that word.");
        }
        if (!link.isEmpty() && !station.isEmpty()) {
            throw new InputException("--link and --station are both given. Set one at a time.");
        }
        List<RunDirectory.Emulator> running = RunDirectory.open().list().stream()
                .filter(emulator -> Files.exists(emulator.controlSocket()))
                .toList();
        switch (action) {
            case "list" ->
                running.forEach(emulator -> System.out.println(emulator.pid() + "  " + Printable.of(emulator.name())));
            case "show" -> System.out.print(choose(running).get("/v1/status", !json));
            case "set" ->
                System.out.print(choose(running)
                        .change(station.isEmpty() ? "links" : "stations", link + station, changes, !json));
            case "scenario" -> System.out.print(choose(running).get("/v1/scenario", true));
            default -> throw Choices.unknown("action", action, List.of("list", "show", "set", "scenario"));
        }
        return 0;
    }

    private ControlClient choose(List<RunDirectory.Emulator> running) {
        if (running.isEmpty()) {
            throw new InputException("no emulator of yours is running. Start one with 'fadewire link'.");
        }
        List<RunDirectory.Emulator> chosen = running.stream()
                .filter(emulator -> pid == null || pid.equals(Long.toString(emulator.pid())))
                .toList();
        if (chosen.size() != 1) {
            List<String> pids = running.stream()
                    .map(emulator -> Long.toString(emulator.pid()))
                    .toList();
            throw new InputException((pid == null ? "several emulators run" : pid + " is not running")
                    + ". Give --pid with one of: " + String.join(", ", pids) + ".");
        }
        return new ControlClient(chosen.get(0).controlSocket());
    }
}

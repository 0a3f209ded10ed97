package dev.fadewire.cli;

import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.capture.Captures;
import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.cli.internal.demo.DemoHosts;
import dev.fadewire.cli.internal.demo.TwoHosts;
import dev.fadewire.cli.internal.demo.TwoSockets;
import dev.fadewire.cli.internal.report.Printable;
import dev.fadewire.cli.internal.rootless.Obstacle;
import dev.fadewire.cli.internal.rootless.UserNamespace;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.nativestubs.internal.Os;
import dev.fadewire.nativestubs.internal.OsException;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;

@Command(name = "demo", description = "Sends pings and TCP between two real hosts over a fading 802.11g link.")
final class DemoCommand implements CommandWithLink {
    private static final String CAPTURE = "fadewire-demo.pcapng";

    private final LinkFlags options = new LinkFlags(true);

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        LinkSettings given = LinkSettings.both(Settings.DEFAULTS
                        .with(Setting.CHANNEL, "dot11g:rate=24,snr=20dB,fading=rayleigh,speed=1.4")
                        .with(Setting.DELAY, "1ms"))
                .with(options.seeded());
        Plan plan = Plan.onlyLink(given.forward(), given.reverse());
        Outputs outputs = options.outputs();
        if (outputs.captures().isEmpty()) {
            outputs.add(new ScenarioFile.Output("capture", defaultCapture(), "the capture", ""));
        }
        outputs.checkHeardBy(List.of(plan));
        CompletableFuture<Boolean> signalled = StopSignal.listen();
        PrintStream out = outputs.results();
        try (RunRegistration registration = new RunRegistration();
                DemoHosts hosts = openHosts(plan, registration.withOwnCapture(outputs.captures()))) {
            registration.announce(hosts.link().describe());
            Terminal.say("ready " + hosts.link().describe() + " (" + given + ")");
            hosts.sendTraffic(
                    out, () -> signalled.isDone() || hosts.link().outcome().isDone());
            hosts.link().outcome().getNow(null);
            out.println();
            outputs.report(hosts.link().stop(), Direction.BOTH);
        }
        outputs.captures().stream()
                .flatMap(capture -> Captures.fileOf(capture.name()).stream())
                .filter(file -> !OutputFile.isStream(file))
                .findFirst()
                .ifPresent(file -> explainCapture(out, file));
        return 0;
    }

    private static DemoHosts openHosts(Plan plan, List<CaptureRequest> captures) throws IOException {
        String obstacle = "this is not Linux.";
        if (Os.isSupportedLinux()) {
            try {
                return TwoHosts.open(plan, captures, Terminal::warn);
            } catch (OsException e) {
                obstacle = UserNamespace.obstacleBehind(e)
                        .map(Obstacle::explain)
                        .orElse(e.getMessage()
                                + (e.isDenied() ? ". For real hosts and TCP, run this with sudo." : "."));
            }
        }
        Terminal.say("No TAP can be made here: " + obstacle);
        Terminal.say("The same channel runs between two loopback sockets instead.");
        return TwoSockets.open(plan, captures, Terminal::warn);
    }

    /** Returns a file in the working directory, or in a new temporary directory if that one is not writable. */
    private static String defaultCapture() throws IOException {
        try {
            OutputFile.check(CAPTURE);
            return CAPTURE;
        } catch (InputException e) {
            return Files.createTempDirectory("fadewire-").resolve(CAPTURE).toString();
        }
    }

    private static void explainCapture(PrintStream out, String file) {
        String quoted = Terminal.quoted(file);
        out.println();
        out.println("See the air:          " + Printable.of("wireshark -r " + quoted));
        out.println("Only the lost frames: " + Printable.of("wireshark -r " + quoted + " -Y radiotap.flags.badfcs==1"));
    }
}

package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.relay.LinkPlan;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.text.Units;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "link", description = "Runs a live link between two endpoints.")
final class LinkCommand implements CommandWithLink {
    private final LinkOptions options = new LinkOptions();

    @Parameters(index = "0", paramLabel = "A", description = "One end:%n" + Endpoints.HELP)
    private String a = "";

    @Parameters(index = "1", paramLabel = "B", description = "The other end.")
    private String b = "";

    @Option(names = "--duration", paramLabel = "TIME", description = "Stops after so long, and not only on a signal.")
    private @Nullable String duration;

    @Option(
            names = "--clock",
            paramLabel = "realtime|lockstep",
            description = "In lockstep, time comes from the simulators at both ends.")
    private String clock = "realtime";

    @Override
    public LinkOptions linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        LinkPlan plan = options.plan(Settings.DEFAULTS);
        List<Wiring> wirings = List.of(new Wiring(plan, Endpoints.parse(a), Endpoints.parse(b)));
        ClockMode mode = Flag.read("--clock", clock, ClockMode::parse);
        long durationNanos =
                duration == null ? Long.MAX_VALUE : Flag.read("--duration", duration, Units::positiveNanos);
        Outputs outputs = options.outputs();
        CompletableFuture<Boolean> signalled = StopSignal.listen();
        try (Listing listing = new Listing();
                Emulation link =
                        Emulation.start(wirings, mode, listing.withOwnCapture(outputs.captures()), Terminal::warn)) {
            listing.announce(link, plan);
            try {
                CompletableFuture.anyOf(
                                signalled.completeOnTimeout(false, durationNanos, TimeUnit.NANOSECONDS), link.outcome())
                        .join();
            } finally {
                outputs.report(link.stop(), Direction.BOTH); // a run that fails still has its captures and counters
            }
        }
        return 0;
    }
}

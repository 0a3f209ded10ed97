package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.sim.ClockMode;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "link", description = "Runs a live link between two endpoints.")
final class LinkCommand implements CommandWithLink {
    private final LinkFlags options = new LinkFlags(true);

    @Parameters(
            index = "0",
            paramLabel = "A",
            description = "The endpoint at which the forward direction starts. One of:%n" + Endpoints.HELP)
    private String a = "";

    @Parameters(index = "1", paramLabel = "B", description = "The other endpoint, in the same forms.")
    private String b = "";

    @Mixin
    private LiveRun.Flags flags = new LiveRun.Flags();

    @Option(
            names = "--clock",
            paramLabel = "realtime|lockstep",
            description = "In lockstep, time comes from the simulators at both ends.")
    private String clock = "realtime";

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        ScenarioSpec scenario = ScenarioSpec.of(a, b, options.seeded(), Flag.read("--clock", clock, ClockMode::parse));
        List<Wiring> wirings = scenario.wirings();
        OptionalLong durationNanos = flags.durationNanos();
        CompletableFuture<Boolean> signalled = StopSignal.listen();
        try (LiveRun run = LiveRun.open(scenario, wirings, options.outputs(), flags)) {
            run.runUntil(signalled, durationNanos);
        }
        return 0;
    }
}

package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.scenario.Ends;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.sim.ClockMode;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "attach",
        description = "Impairs an interface in place, until it is stopped. Forward is what the interface sends.")
final class AttachCommand implements CommandWithLink {
    private final LinkFlags options = new LinkFlags(true);

    @Parameters(
            paramLabel = "IFACE[@NETNS]",
            description = {
                "The interface, and its network namespace if that is not this one. NETNS is one of:",
                "NAME  /PATH  pid:N  docker:NAME  podman:NAME"
            })
    private String name = "";

    @Mixin
    private LiveRun.Flags flags = new LiveRun.Flags();

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        ScenarioSpec scenario = ScenarioSpec.of(Ends.attachedTo(name), options.seeded(), ClockMode.REAL_TIME);
        List<Wiring> wirings = scenario.wirings();
        OptionalLong durationNanos = flags.durationNanos();
        CompletableFuture<Boolean> signalled = StopSignal.listen();
        try (LiveRun run = LiveRun.open(scenario, wirings, options.outputs(), flags)) {
            run.runUntil(signalled, durationNanos);
        }
        return 0;
    }
}

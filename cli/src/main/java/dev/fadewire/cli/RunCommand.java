package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.sim.ClockMode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Runs the links, stations and timeline of a scenario file. Flags override its options.")
final class RunCommand implements CommandWithLink {
    private final LinkFlags options = new LinkFlags(true);

    @Parameters(paramLabel = "SCENARIO", description = "A YAML file.")
    private String name = "";

    @Option(
            names = "--check",
            description = "Checks the file and prints it as it was understood, without running it. Needs no root.")
    private boolean onlyChecks;

    @Mixin
    private LiveRun.Flags flags = new LiveRun.Flags();

    @Option(names = "--clock", paramLabel = "realtime|lockstep", description = "Overrides the scenario's clock.")
    private @Nullable String clock;

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        ScenarioFile file = ScenarioFile.read(Path.of(name), Terminal::note);
        ClockMode mode = clock == null ? file.scenario().clock() : Flag.read("--clock", clock, ClockMode::parse);
        ScenarioSpec written = file.scenario().with(mode).with(LinkSettings.NONE, options.given());
        ScenarioSpec scenario = written.with(LinkFlags.drawnSeed(), LinkSettings.NONE);
        List<Wiring> wirings = scenario.wirings();
        OptionalLong durationNanos = flags.durationNanos().isPresent() ? flags.durationNanos() : file.durationNanos();
        Outputs outputs = options.outputs();
        file.outputs().forEach(outputs::add);
        outputs.claim("the scenario", name);
        if (onlyChecks) {
            outputs.checkHeardBy(wirings.stream().map(Wiring::plan).toList());
            System.out.print(ScenarioFile.write(written));
            return 0;
        }
        CompletableFuture<Boolean> signalled = StopSignal.listen();
        try (LiveRun run = LiveRun.open(scenario, wirings, outputs, flags)) {
            run.runUntil(signalled, durationNanos);
        }
        return 0;
    }
}

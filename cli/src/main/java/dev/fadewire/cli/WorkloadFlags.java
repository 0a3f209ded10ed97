package dev.fadewire.cli;

import dev.fadewire.bridge.internal.scenario.Flows;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.TrafficParser;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.options.text.Units;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The flags that say what {@code simulate} and {@code estimate} run: a scenario, some senders or one link, and the
 * traffic.
 */
final class WorkloadFlags {
    private static final int MOST_SENDERS = 10_000;

    @Parameters(
            arity = "0..1",
            paramLabel = "SCENARIO",
            description = "A YAML file. Without it, one link is simulated, as the link options describe it.")
    private @Nullable String name;

    @Option(names = "--traffic", paramLabel = "TRAFFIC", description = TrafficParser.HELP)
    private @Nullable String traffic;

    @Option(
            names = "--senders",
            paramLabel = "N",
            description =
                    "Simulates N senders and one receiver at the same position, which share the air by the 802.11 DCF.")
    private @Nullable String senders;

    /**
     * Reads the scenario. Flags override its options, and the seed defaults to a random one. Each flag's value first
     * passes through {@code substitute}.
     */
    ScenarioFile read(LinkFlags options, UnaryOperator<String> substitute) {
        if (name != null && senders != null) {
            throw new InputException("--senders cannot be combined with a scenario. Leave one of them out.");
        }
        if (senders != null) {
            options.findGiven("reverse-").ifPresent(flag -> {
                throw new InputException(flag + ": stations have no directions. Leave the prefix out.");
            });
        }
        Optional<String> given = Optional.ofNullable(traffic).map(substitute);
        given.ifPresent(text -> Flag.read("--traffic", text, TrafficParser::parse));
        ScenarioFile file = name != null
                ? ScenarioFile.readForSimulation(Path.of(name), Terminal::note)
                : new ScenarioFile(
                        senders == null
                                ? ScenarioSpec.of("", "", LinkSettings.NONE, ClockMode.REAL_TIME)
                                : ScenarioSpec.ofSenders(Flag.read("--senders", substitute.apply(senders), text ->
                                        (int) Units.count(text, 1, MOST_SENDERS))),
                        OptionalLong.empty(),
                        Optional.empty(),
                        List.of());
        return new ScenarioFile(
                file.scenario().with(LinkFlags.drawnSeed(), options.given(substitute)),
                file.durationNanos(),
                given.or(file::traffic),
                file.outputs());
    }

    /** Reserves the scenario file, so that no output overwrites it. */
    void protect(Outputs outputs) {
        if (name != null) {
            outputs.claim("the scenario", name);
        }
    }

    static Workload workloadOf(ScenarioFile file) {
        return Flows.of(file.scenario(), file.traffic().orElse(null));
    }
}

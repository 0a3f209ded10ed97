package dev.fadewire.cli;

import dev.fadewire.bridge.internal.capture.AirView;
import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.driver.Virtual;
import dev.fadewire.cli.internal.report.SimulationReport;
import dev.fadewire.cli.internal.scenario.ScenarioFile;
import dev.fadewire.emulator.internal.simulation.Workload;
import dev.fadewire.emulator.internal.text.Units;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Runs a link or a scenario in virtual time, with made-up traffic.")
final class SimulateCommand implements CommandWithLink {
    private static final long USUAL_NANOS = 10_000_000_000L;

    private final LinkOptions options = new LinkOptions(true);

    @Mixin
    private WorkloadFlags workloadFlags = new WorkloadFlags();

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "How much time to simulate. Default: the scenario's, or 10s.")
    private @Nullable String duration;

    @Mixin
    private ResultFlags results = new ResultFlags();

    @Override
    public LinkOptions linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        ScenarioFile file = workloadFlags.read(options, text -> text);
        Workload workload = WorkloadFlags.workloadOf(file);
        long durationNanos = duration == null
                ? file.durationNanos().orElse(USUAL_NANOS)
                : Flag.read("--duration", duration, Units::positiveNanos);
        Outputs outputs = options.outputs();
        file.outputs().stream().filter(Outputs::isFile).forEach(outputs::add);
        workloadFlags.protect(outputs);
        results.claim(outputs);
        outputs.checkHearers(workload.plans());
        Virtual.Result result;
        try (AirView airView =
                AirView.open(outputs.captures(), new Capture.Context(Capture.Mode.REPLAY, Terminal::warn))) {
            result = Virtual.run(workload, durationNanos, airView);
        }
        results.give(new SimulationReport(workload, result), outputs);
        outputs.writeSummaries(result.report());
        return 0;
    }
}

package dev.fadewire.cli;

import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.capture.CaptureSet;
import dev.fadewire.bridge.internal.driver.VirtualTime;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.cli.internal.report.SimulationReport;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.options.text.Units;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Runs a link or a scenario in virtual time, with generated traffic.")
final class SimulateCommand implements CommandWithLink {
    private static final long USUAL_NANOS = 10_000_000_000L;

    private final LinkFlags options = new LinkFlags(true);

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
    public LinkFlags linkOptions() {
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
        outputs.checkHeardBy(workload.plans());
        VirtualTime.Result result;
        try (CaptureSet captureSet =
                CaptureSet.open(outputs.captures(), new Capture.Context(Capture.Mode.REPLAY, Terminal::warn))) {
            result = VirtualTime.run(workload, durationNanos, captureSet);
        }
        results.give(new SimulationReport(workload, result), outputs);
        outputs.writeSummaries(result.report());
        return 0;
    }
}

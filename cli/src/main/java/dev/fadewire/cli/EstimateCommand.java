package dev.fadewire.cli;

import dev.fadewire.analysis.internal.rare.Estimate;
import dev.fadewire.analysis.internal.rare.EstimationMethod;
import dev.fadewire.analysis.internal.rare.EstimationProblem;
import dev.fadewire.analysis.internal.rare.Estimator;
import dev.fadewire.analysis.internal.rare.ObservationWindow;
import dev.fadewire.analysis.internal.rare.RareEvent;
import dev.fadewire.analysis.internal.rare.Workers;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.cli.internal.report.EstimateReport;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "estimate",
        description = "Estimates the probability of a rare event: a long queue, a long delay or a burst of losses.")
final class EstimateCommand implements CommandWithLink {
    private static final int BAR_WIDTH = 20;

    private final LinkFlags options = new LinkFlags(false);
    private final IntFunction<Workers> workersOf;

    @Mixin
    private WorkloadFlags workloadFlags = new WorkloadFlags();

    @Option(names = "--event", required = true, paramLabel = "EVENT", description = RareEvent.HELP)
    private String event = "";

    @Option(
            names = "--error",
            paramLabel = "SHARE",
            description = "The relative standard error to reach. Default: 5%%.")
    private String error = "5%";

    @Option(names = "--time-limit", paramLabel = "TIME", description = "Stops after so much real time. Default: 1min.")
    private String limit = "1min";

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description =
                    "plain (Monte Carlo), or the RESTART variants global-step or single-step. Default: chosen automatically.")
    private @Nullable String method;

    @Option(
            names = "--window",
            paramLabel = "TIME",
            description =
                    "The simulated time that each independent run is observed for. Default: chosen automatically.")
    private @Nullable String window;

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            description =
                    "The simulated time that is discarded before each --window. Default: the window's length, or 0 with a timeline.")
    private @Nullable String warmUp;

    @Option(names = "--only", paramLabel = "NAME", description = "Counts the frames of this link or station alone.")
    private @Nullable String only;

    @Option(
            names = "--sweep",
            paramLabel = "NAME=A,B",
            description = "Repeats the estimate with each value in place of {NAME} in the flags. May be repeated.")
    private List<String> sweeps = new ArrayList<>();

    @Option(names = "--workers", paramLabel = "N", description = "The number of threads. Default: one for each core.")
    private String workers = Integer.toString(Runtime.getRuntime().availableProcessors());

    @Mixin
    private ResultFlags results = new ResultFlags();

    private record Task(Map<String, String> point, EstimationProblem problem, Estimator.Options estimatorOptions) {}

    /** {@code workersOf} creates the workers, given the number of threads that the user asked for. */
    EstimateCommand(IntFunction<Workers> workersOf) {
        this.workersOf = workersOf;
    }

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        Outputs outputs = new Outputs();
        workloadFlags.protect(outputs);
        results.claim(outputs);
        List<Task> tasks = Sweep.points(sweeps).stream().map(this::taskAt).toList();
        Workers pool = workersOf.apply(Flag.read("--workers", workers, text -> (int) Units.count(text, 1, 4096)));
        results.give(
                new EstimateReport(
                        tasks.stream().map(task -> answer(task, pool)).toList()),
                outputs);
        return 0;
    }

    private Task taskAt(Sweep point) {
        ScenarioFile file = workloadFlags.read(options, point::fill);
        Workload workload = WorkloadFlags.workloadOf(file);
        EstimationProblem problem = new EstimationProblem(
                workload, Flag.read("--event", point.fill(event), RareEvent::parse), watchedIn(workload));
        Estimator.Options estimatorOptions = new Estimator.Options(
                Flag.read("--error", error, EstimateCommand::errorOf),
                Flag.read("--time-limit", limit, Units::positiveNanos) / 1_000_000,
                Optional.ofNullable(method).map(text -> Flag.read("--method", text, EstimationMethod::parse)),
                windowOf(file, workload));
        point.requireAllUsed();
        return new Task(point.values(), problem, estimatorOptions);
    }

    /** A scenario with a timeline has no steady state, so each window is the whole of it. */
    private Optional<ObservationWindow> windowOf(ScenarioFile file, Workload workload) {
        boolean hasTimeline = workload.plans().stream().anyMatch(Plan::changesOverTime);
        if (window != null) {
            long lengthNanos = Flag.read("--window", window, Units::positiveNanos);
            return Optional.of(new ObservationWindow(
                    warmUp != null ? Flag.read("--warm-up", warmUp, Units::nanos) : hasTimeline ? 0 : lengthNanos,
                    lengthNanos));
        }
        if (warmUp != null || (hasTimeline && file.durationNanos().isEmpty())) {
            throw new InputException((warmUp != null ? "--warm-up" : "a timeline without a duration")
                    + " needs --window. Add it, as in --window 10s.");
        }
        return hasTimeline
                ? Optional.of(new ObservationWindow(0, file.durationNanos().getAsLong()))
                : Optional.empty();
    }

    private List<Integer> watchedIn(Workload workload) {
        List<String> names = workload.flows().stream()
                .map(flow -> {
                    Plan plan = workload.plans().get(flow.plan());
                    return plan.isMedium() ? plan.fullName(flow.from()) : plan.name();
                })
                .toList();
        if (only != null && !names.contains(only)) {
            throw Choices.unknown("sender", only, names.stream().distinct().toList())
                    .at("--only");
        }
        return IntStream.range(0, names.size())
                .filter(flow -> only == null || only.equals(names.get(flow)))
                .boxed()
                .toList();
    }

    private static EstimateReport.Answer answer(Task task, Workers pool) {
        long start = System.nanoTime();
        boolean showsBar = Terminal.isTerminal(2);
        Estimate estimate = Estimator.run(task.problem, task.estimatorOptions, pool, soFar -> {
            if (showsBar) {
                double byError = soFar.wasSeen()
                        ? Math.pow(
                                task.estimatorOptions.relativeError()
                                        / soFar.event().relativeError(),
                                2)
                        : 0;
                int done = (int) (BAR_WIDTH
                        * Math.min(
                                1,
                                Math.max(
                                        byError,
                                        (double) (System.nanoTime() - start)
                                                / 1e6
                                                / (double) task.estimatorOptions.limitMillis())));
                Terminal.showStatus("[" + "#".repeat(done) + ".".repeat(BAR_WIDTH - done) + "] "
                        + (soFar.wasSeen() ? EstimateReport.headline(soFar) : "not seen yet"));
            }
        });
        Terminal.clearStatus();
        if (estimate.units() < 2) {
            throw new UncheckedIOException(
                    new IOException(
                            "the time limit passed before two windows had been simulated. Raise --time-limit, or give a shorter --window"));
        }
        if (estimate.wasSeen() && !estimate.hasConverged()) {
            Terminal.warn("the time limit passed before "
                    + (estimate.event().isReliable()
                            ? "the estimate was precise enough"
                            : "enough windows saw the event to trust the error that is shown")
                    + ". Raise --time-limit.");
        }
        return new EstimateReport.Answer(task.point, estimate, (double) (System.nanoTime() - start) / 1e9);
    }

    private static double errorOf(String text) {
        double share = Units.probability(text);
        if (share == 0) {
            throw new InputException("no run reaches an error of 0. Give one as in 5%.");
        }
        return share;
    }
}

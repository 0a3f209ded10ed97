package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;

/**
 * A short run before the estimate. It measures how long the observation windows must be, and places the thresholds by
 * single-step RESTART.
 */
final class PilotRun {
    /** The ratio between the probabilities of neighbouring thresholds at which RESTART is most efficient. */
    private static final double STEP_RATIO = Math.exp(-2);

    /**
     * An event in at least this share of the samples needs no splitting. Above a threshold, {@link #LAST_STEP_SHARE} is
     * the share at which no further threshold is added.
     */
    private static final double PLAIN_SHARE = 1e-3;

    private static final double LAST_STEP_SHARE = 0.02;

    private static final int FEWEST_SAMPLES = 1 << 12;
    private static final int MOST_SAMPLES = 1 << 20;
    private static final long MOST_STEPS = 1 << 23;

    /** A window is this many correlation lengths long, and its warm-up is an eighth of the window. */
    private static final int CORRELATION_LENGTHS_PER_WINDOW = 400;

    private static final int IMPORTANCE_LEVELS = 1000;
    private static final int FEWEST_ENTRANCES = 100;
    private static final int RANDOM_WINDOWS = 16;
    private static final int MOST_THRESHOLDS = 200;

    private final EstimationProblem problem;
    private final WorkBudget budget;
    private final RandomStream seeds;
    private final List<ExperimentDesign.Threshold> thresholds = new ArrayList<>();
    private ObservationWindow window = new ObservationWindow(0, 1);
    private int windows = 1;
    private long stepsPerUnit = FEWEST_SAMPLES;
    private boolean mayReachEvent;

    /** Counts what the paths that start at one threshold have reached. */
    private final class StageStatistics {
        long[] stepsByImportance = new long[0];
        long steps;
        long trials;
        long samples;
        long hits;

        void follow(SamplePath path, int lower) {
            stepsByImportance = trials++ == 0 ? new long[path.highestImportance() + 1] : stepsByImportance;
            IntConsumer counter = value -> {
                samples++;
                hits += value == problem.event().level() ? 1 : 0;
            };
            do {
                stepsByImportance[path.importance()]++;
                steps++;
            } while (path.step(counter) && path.importance() >= lower);
        }

        long stepsFrom(int importance) {
            return Arrays.stream(stepsByImportance, importance, stepsByImportance.length)
                    .sum();
        }

        /**
         * Returns the importance above {@code lower} whose probability is nearest to {@link #STEP_RATIO}, or -1 if none
         * was reached often enough.
         */
        int nextThreshold(int lower) {
            int best = -1;
            double bestMiss = Double.POSITIVE_INFINITY;
            long reaching = 0;
            for (int importance = stepsByImportance.length - 1; importance > lower; importance--) {
                reaching += stepsByImportance[importance];
                double miss = Math.abs(Math.log((double) reaching / (double) steps / STEP_RATIO));
                if (reaching >= FEWEST_ENTRANCES && 3 * reaching <= 2 * steps && miss < bestMiss) {
                    best = importance;
                    bestMiss = miss;
                }
            }
            return best;
        }
    }

    PilotRun(EstimationProblem problem, long deadlineMillis) {
        this.problem = problem;
        budget = new WorkBudget(deadlineMillis, Long.MAX_VALUE);
        seeds = RandomStream.of(problem.workload().seed()).named("pilot");
    }

    /** If time runs out, the design uses the thresholds found so far. It is then slower, but still unbiased. */
    ExperimentDesign design(Estimator.Options options) {
        try {
            window = options.window().orElseGet(this::measureWindow);
            sizeUnits();
            if (!options.method().equals(Optional.of(EstimationMethod.PLAIN)) && !problem.fades()) {
                placeThresholds(options.method().isEmpty() ? PLAIN_SHARE : LAST_STEP_SHARE);
            }
        } catch (WorkBudget.Exhausted e) {
            mayReachEvent = true; // nothing has shown that it cannot
        }
        EstimationMethod method = thresholds.isEmpty()
                ? EstimationMethod.PLAIN
                : options.method()
                        .orElse(
                                problem.hasRandomSnapshots()
                                        ? EstimationMethod.SINGLE_STEP
                                        : EstimationMethod.GLOBAL_STEP);
        return new ExperimentDesign(
                problem,
                method,
                window,
                windows,
                stepsPerUnit,
                List.copyOf(thresholds),
                mayReachEvent || options.method().equals(Optional.of(EstimationMethod.PLAIN)));
    }

    long frames() {
        return budget.frames();
    }

    /** Doubles the length of one run until it is much longer than the correlation length that LRE finds in it. */
    private ObservationWindow measureWindow() {
        SamplePath path =
                new SamplePath(problem, new ObservationWindow(0, Long.MAX_VALUE / 2), seeds.nextLong(), budget);
        Lre lre = new Lre(problem.event().level());
        // A token bucket remembers much that the samples do not show, and the importance does.
        boolean hasBucket = problem.watched().stream().anyMatch(flow -> problem.burstNanos(flow) > 0);
        Lre ofImportance = new Lre(IMPORTANCE_LEVELS);
        long[] samples = {0};
        IntConsumer counter = value -> {
            lre.add(value);
            if (hasBucket) {
                ofImportance.add(
                        (int) ((long) IMPORTANCE_LEVELS * path.importance() / Math.max(1, path.highestImportance())));
            }
            samples[0]++;
        };
        // If each seed draws other positions or shadowing, many short windows give a better estimate than a few long
        // ones.
        int mostSamples = problem.hasRandomSnapshots() ? FEWEST_SAMPLES : MOST_SAMPLES;
        for (long wanted = Math.max(FEWEST_SAMPLES, 32L * problem.event().level()); ; wanted *= 2) {
            while (samples[0] < wanted && budget.steps() < MOST_STEPS && path.step(counter)) {
                window = new ObservationWindow(path.nowNanos() / 8, Math.max(1, path.nowNanos()));
            }
            if (!problem.hasRandomSnapshots()) {
                requireSamples(samples[0]);
            }
            if (samples[0] < wanted
                    || wanted >= mostSamples
                    || CORRELATION_LENGTHS_PER_WINDOW
                                    * Math.max(
                                            correlationLengthOf(lre), hasBucket ? correlationLengthOf(ofImportance) : 0)
                            <= (double) wanted) {
                return window;
            }
        }
    }

    private static double correlationLengthOf(Lre lre) {
        return lre.levels().stream()
                .filter(level -> level.probability() > 0.01 && level.probability() < 0.99)
                .mapToDouble(Lre.Level::correlationFactor)
                .max()
                .orElse(1);
    }

    private void sizeUnits() {
        StageStatistics stage = new StageStatistics();
        while (stage.trials < (problem.hasRandomSnapshots() ? RANDOM_WINDOWS : 1)
                || (stage.samples < FEWEST_SAMPLES && stage.steps < MOST_STEPS && stage.trials < MOST_SAMPLES / 16)) {
            stage.follow(start(), 0);
        }
        requireSamples(stage.samples);
        windows = (int) stage.trials;
        stepsPerUnit = stage.steps;
    }

    private void requireSamples(long samples) {
        if (samples == 0) {
            throw new InputException("no frame "
                    + (problem.event().kind() == RareEvent.Kind.DELAY ? "is delivered" : "is sent") + ", so "
                    + problem.event()
                    + " cannot happen. Try the link with 'fadewire simulate', or give a longer --window.");
        }
    }

    private void placeThresholds(double plainShare) {
        LongFunction<SamplePath> starts = number -> start();
        double probability = 1;
        double paths = 1;
        for (int lower = 0; thresholds.size() < MOST_THRESHOLDS; ) {
            StageStatistics stage = new StageStatistics();
            int upper = -1;
            boolean isCommon = false;
            for (long wantedSteps = stepsPerUnit;
                    upper < 0 && !isCommon && stage.steps < MOST_STEPS;
                    wantedSteps *= 2) {
                while (stage.steps < wantedSteps
                        || (lower > 0 && stage.trials < FEWEST_ENTRANCES && stage.steps < MOST_STEPS)) {
                    stage.follow(starts.apply(stage.trials), lower);
                }
                isCommon = stage.hits > 0
                        && (double) stage.hits >= (lower == 0 ? plainShare : LAST_STEP_SHARE) * (double) stage.samples;
                upper = stage.nextThreshold(lower);
            }
            mayReachEvent |= stage.hits > 0;
            if (lower > 0) {
                int splits = (int) Math.max(2, Math.round(1 / (probability * paths)));
                paths *= splits;
                thresholds.add(new ExperimentDesign.Threshold(
                        lower, splits, (int) Math.max(FEWEST_ENTRANCES, stage.trials * stepsPerUnit / stage.steps)));
            }
            if (isCommon || upper < 0) {
                return;
            }
            SingleStepRestart step = new SingleStepRestart(lower, upper, seeds);
            long before = budget.steps();
            for (long trial = 0; step.entrances() < FEWEST_ENTRANCES && budget.steps() - before < MOST_STEPS; trial++) {
                step.follow(starts.apply(trial), value -> {}, value -> {});
            }
            if (step.entrances() == 0) {
                return;
            }
            probability *= (double) stage.stepsFrom(upper) / (double) stage.steps;
            starts = step::retrial;
            lower = upper;
        }
    }

    private SamplePath start() {
        return new SamplePath(problem, window, seeds.nextLong(), budget);
    }
}

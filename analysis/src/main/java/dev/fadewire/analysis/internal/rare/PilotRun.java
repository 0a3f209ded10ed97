package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;

/** A rough run before the estimate. It finds how long windows must be, and by single-step where the thresholds belong. */
final class PilotRun {
    /** The best ratio of the probabilities of two thresholds. */
    private static final double STEP_RATIO = Math.exp(-2);

    /** An event of this share is left to a plain run, and in a step of RESTART one of the second ends the thresholds. */
    private static final double PLAIN_SHARE = 1e-3;

    private static final double LAST_STEP_SHARE = 0.02;

    private static final int FEWEST_SAMPLES = 1 << 12;
    private static final int MOST_SAMPLES = 1 << 20;
    private static final long MOST_STEPS = 1 << 23;

    /** A window spans so many times the sequence's memory, and its warm-up an eighth of that. */
    private static final int MEMORIES_PER_WINDOW = 400;

    private static final int FEWEST_ENTRANCES = 100;
    private static final int RANDOM_WINDOWS = 16;
    private static final int MOST_THRESHOLDS = 200;

    private final EstimationProblem problem;
    private final WorkBudget effort;
    private final RandomStream seeds;
    private final List<ExperimentDesign.Threshold> thresholds = new ArrayList<>();
    private ObservationWindow window = new ObservationWindow(0, 1);
    private int windows = 1;
    private long stepsPerUnit = FEWEST_SAMPLES;
    private boolean mayReachEvent;

    /** What a step's paths have done. */
    private final class Probe {
        long[] stepsByImportance = new long[0];
        long steps;
        long trials;
        long samples;
        long hits;

        void follow(SamplePath trial, int lower) {
            stepsByImportance = trials++ == 0 ? new long[trial.highestImportance() + 1] : stepsByImportance;
            IntConsumer counter = value -> {
                samples++;
                hits += value == problem.event().level() ? 1 : 0;
            };
            do {
                stepsByImportance[trial.importance()]++;
                steps++;
            } while (trial.step(counter) && trial.importance() >= lower);
        }

        long stepsFrom(int importance) {
            return Arrays.stream(stepsByImportance, importance, stepsByImportance.length)
                    .sum();
        }

        /** The importance above the lower whose share is nearest to the best, or -1 if none was reached often enough. */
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
        effort = new WorkBudget(deadlineMillis, Long.MAX_VALUE);
        seeds = RandomStream.of(problem.workload().seed()).named("pilot");
    }

    /** If its time runs out, the design has what it had found by then. */
    ExperimentDesign design(Estimator.Options wishes) {
        try {
            window = wishes.window().orElseGet(this::measureWindow);
            sizeUnits();
            if (!wishes.method().equals(Optional.of(EstimationMethod.PLAIN))) {
                placeThresholds(wishes.method().isEmpty() ? PLAIN_SHARE : LAST_STEP_SHARE);
            }
        } catch (WorkBudget.Exhausted e) {
            mayReachEvent = true; // for all that it knows; and what it has is right, only not as fast
        }
        EstimationMethod method = thresholds.isEmpty()
                ? EstimationMethod.PLAIN
                : wishes.method()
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
                mayReachEvent || wishes.method().equals(Optional.of(EstimationMethod.PLAIN)));
    }

    long frames() {
        return effort.frames();
    }

    /** Doubles one run until it is long beside the memory that LRE finds in it. */
    private ObservationWindow measureWindow() {
        SamplePath trial =
                new SamplePath(problem, new ObservationWindow(0, Long.MAX_VALUE / 2), seeds.nextLong(), effort);
        Lre lre = new Lre(problem.event().level());
        long[] samples = {0};
        IntConsumer counter = value -> {
            lre.add(value);
            samples[0]++;
        };
        // Where snapshots differ, many short windows tell more than a few long ones.
        int mostSamples = problem.hasRandomSnapshots() ? FEWEST_SAMPLES : MOST_SAMPLES;
        for (long wanted = Math.max(FEWEST_SAMPLES, 32L * problem.event().level()); ; wanted *= 2) {
            while (samples[0] < wanted && effort.steps() < MOST_STEPS && trial.step(counter)) {
                window = new ObservationWindow(trial.nowNanos() / 8, Math.max(1, trial.nowNanos()));
            }
            if (!problem.hasRandomSnapshots()) {
                requireSamples(samples[0]);
            }
            if (samples[0] < wanted
                    || wanted >= mostSamples
                    || MEMORIES_PER_WINDOW * memoryOf(lre) <= (double) wanted) {
                return window;
            }
        }
    }

    private static double memoryOf(Lre lre) {
        return lre.levels().stream()
                .filter(level -> level.probability() > 0.01 && level.probability() < 0.99)
                .mapToDouble(Lre.Level::correlationFactor)
                .max()
                .orElse(1);
    }

    private void sizeUnits() {
        Probe probe = new Probe();
        while (probe.trials < (problem.hasRandomSnapshots() ? RANDOM_WINDOWS : 1)
                || (probe.samples < FEWEST_SAMPLES && probe.steps < MOST_STEPS && probe.trials < MOST_SAMPLES / 16)) {
            probe.follow(start(), 0);
        }
        requireSamples(probe.samples);
        windows = (int) probe.trials;
        stepsPerUnit = probe.steps;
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
            Probe probe = new Probe();
            int upper = -1;
            boolean isCommon = false;
            for (long budget = stepsPerUnit; upper < 0 && !isCommon && probe.steps < MOST_STEPS; budget *= 2) {
                while (probe.steps < budget
                        || (lower > 0 && probe.trials < FEWEST_ENTRANCES && probe.steps < MOST_STEPS)) {
                    probe.follow(starts.apply(probe.trials), lower);
                }
                isCommon = probe.hits > 0
                        && (double) probe.hits >= (lower == 0 ? plainShare : LAST_STEP_SHARE) * (double) probe.samples;
                upper = probe.nextThreshold(lower);
            }
            mayReachEvent |= probe.hits > 0;
            if (lower > 0) {
                int splits = (int) Math.max(2, Math.round(1 / (probability * paths)));
                paths *= splits;
                thresholds.add(new ExperimentDesign.Threshold(
                        lower, splits, (int) Math.max(FEWEST_ENTRANCES, probe.trials * stepsPerUnit / probe.steps)));
            }
            if (isCommon || upper < 0) {
                return;
            }
            SingleStepRestart step = new SingleStepRestart(lower, upper, seeds);
            long before = effort.steps();
            for (long trial = 0; step.entrances() < FEWEST_ENTRANCES && effort.steps() - before < MOST_STEPS; trial++) {
                step.follow(starts.apply(trial), value -> {}, value -> {});
            }
            if (step.entrances() == 0) {
                return;
            }
            probability *= (double) probe.stepsFrom(upper) / (double) probe.steps;
            starts = step::retrial;
            lower = upper;
        }
    }

    private SamplePath start() {
        return new SamplePath(problem, window, seeds.nextLong(), effort);
    }
}

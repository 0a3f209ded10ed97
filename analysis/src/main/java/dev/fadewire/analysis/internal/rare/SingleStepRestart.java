package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/**
 * One stage of single-step RESTART, which runs the paths between two thresholds. It keeps a uniform (reservoir) sample
 * of the states in which they crossed the upper one, and the next stage starts from those.
 */
final class SingleStepRestart {
    private static final int MOST_STATES = 200;

    private final int lower;
    private final int upper;
    private final RandomStream seeds;
    private final List<SamplePath> states = new ArrayList<>();
    private long entrances;

    SingleStepRestart(int lower, int upper, RandomStream seeds) {
        this.lower = lower;
        this.upper = upper;
        this.seeds = seeds;
    }

    /** Runs all stages in turn. Each counts only the samples that were taken between its own two thresholds. */
    static void run(
            Iterable<SamplePath> starts,
            List<ExperimentDesign.Threshold> thresholds,
            RandomStream seeds,
            UnitResult result) {
        IntUnaryOperator importanceAt =
                index -> index < thresholds.size() ? thresholds.get(index).importance() : Integer.MAX_VALUE;
        SingleStepRestart step = new SingleStepRestart(0, importanceAt.applyAsInt(0), seeds);
        for (SamplePath start : starts) {
            step.follow(
                    start,
                    ((IntConsumer) value -> result.weights[value]++).andThen(result.plain::add),
                    result.plain::add);
        }
        double weight = 1;
        for (int index = 0; index < thresholds.size() && step.entrances > 0; index++) {
            int states = step.states.size();
            int trials = (thresholds.get(index).trials() + states - 1) / states * states;
            weight *= (double) step.entrances / trials;
            double own = weight;
            SingleStepRestart next = new SingleStepRestart(step.upper, importanceAt.applyAsInt(index + 1), seeds);
            for (int trial = 0; trial < trials; trial++) {
                next.follow(step.retrial(trial), value -> result.weights[value] += own, value -> {});
            }
            step = next;
        }
    }

    /**
     * Follows a path until it falls below the lower threshold. It continues above the upper one, since it may fall back
     * and cross again.
     */
    void follow(SamplePath path, IntConsumer samplesBetween, IntConsumer samplesAbove) {
        boolean isAbove = false;
        do {
            if (!isAbove && path.importance() >= upper) {
                keep(path);
            }
            isAbove = path.importance() >= upper;
        } while (path.importance() >= lower && path.step(isAbove ? samplesAbove : samplesBetween));
    }

    long entrances() {
        return entrances;
    }

    /** Starts a path of the next stage, from each of the saved states in turn. */
    SamplePath retrial(long number) {
        return states.get((int) (number % states.size())).branch(seeds.nextLong());
    }

    private void keep(SamplePath path) {
        long place = entrances++ < MOST_STATES ? states.size() : (long) (seeds.nextDouble() * (double) entrances);
        if (place == states.size() && place < MOST_STATES) {
            states.add(path.branch(0));
        } else if (place < MOST_STATES) {
            states.set((int) place, path.branch(0));
        }
    }
}

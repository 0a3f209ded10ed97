package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/**
 * One step of RESTART: paths between two thresholds. It keeps a fair sample of the states in which they rose over the upper
 * one, for the next step to start from.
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

    /** All steps in turn. Each counts the samples that were taken between its own two thresholds. */
    static void run(
            Iterable<SamplePath> starts,
            List<ExperimentDesign.Threshold> thresholds,
            RandomStream seeds,
            UnitResult tally) {
        IntUnaryOperator importanceAt =
                index -> index < thresholds.size() ? thresholds.get(index).importance() : Integer.MAX_VALUE;
        SingleStepRestart step = new SingleStepRestart(0, importanceAt.applyAsInt(0), seeds);
        for (SamplePath start : starts) {
            step.follow(
                    start, ((IntConsumer) value -> tally.weights[value]++).andThen(tally.plain::add), tally.plain::add);
        }
        double weight = 1;
        for (int index = 0; index < thresholds.size() && step.entrances > 0; index++) {
            int states = step.states.size();
            int trials = (thresholds.get(index).trials() + states - 1) / states * states;
            weight *= (double) step.entrances / trials;
            double own = weight;
            SingleStepRestart next = new SingleStepRestart(step.upper, importanceAt.applyAsInt(index + 1), seeds);
            for (int trial = 0; trial < trials; trial++) {
                next.follow(step.retrial(trial), value -> tally.weights[value] += own, value -> {});
            }
            step = next;
        }
    }

    /** Follows a path until it falls below the lower threshold. It goes on above the upper one, since it may rise again. */
    void follow(SamplePath trial, IntConsumer samplesBetween, IntConsumer samplesAbove) {
        boolean isAbove = false;
        do {
            if (!isAbove && trial.importance() >= upper) {
                keep(trial);
            }
            isAbove = trial.importance() >= upper;
        } while (trial.importance() >= lower && trial.step(isAbove ? samplesAbove : samplesBetween));
    }

    long entrances() {
        return entrances;
    }

    /** A path of the next step. The states take turns. */
    SamplePath retrial(long number) {
        return states.get((int) (number % states.size())).branch(seeds.nextLong());
    }

    private void keep(SamplePath trial) {
        long place = entrances++ < MOST_STATES ? states.size() : (long) (seeds.uniform() * (double) entrances);
        if (place == states.size() && place < MOST_STATES) {
            states.add(trial.branch(0));
        } else if (place < MOST_STATES) {
            states.set((int) place, trial.branch(0));
        }
    }
}

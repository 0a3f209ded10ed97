package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * RESTART in one pass. A path that rises over a threshold is split, and the copies end when they fall below it again. So
 * above each threshold there are {@code splits} times as many paths, and their samples weigh that much less.
 */
final class GlobalStepRestart {
    private final int[] importances;
    private final int[] splits;

    /** By the number of thresholds below. */
    private final IntConsumer[] samplers;

    private final RandomStream seeds;
    private final UnitResult tally;

    GlobalStepRestart(List<ExperimentDesign.Threshold> thresholds, RandomStream seeds, UnitResult tally) {
        this.seeds = seeds;
        this.tally = tally;
        importances = thresholds.stream()
                .mapToInt(ExperimentDesign.Threshold::importance)
                .toArray();
        splits =
                thresholds.stream().mapToInt(ExperimentDesign.Threshold::splits).toArray();
        samplers = IntStream.rangeClosed(0, splits.length)
                .mapToDouble(step ->
                        1 / IntStream.of(splits).limit(step).asDoubleStream().reduce(1, (a, b) -> a * b))
                .<IntConsumer>mapToObj(weight -> value -> tally.weights[value] += weight)
                .toArray(IntConsumer[]::new);
    }

    void run(SamplePath main) {
        follow(
                main,
                0,
                Stream.of(samplers)
                        .map(sampler -> sampler.andThen(tally.plain::add))
                        .toArray(IntConsumer[]::new));
    }

    /** Follows a path that was born above so many thresholds. */
    private void follow(SamplePath trial, int birth, IntConsumer[] ownSamplers) {
        int step = birth;
        do {
            while (step > 0 && trial.importance() < importances[step - 1]) {
                if (step-- == birth) {
                    return;
                }
            }
            for (; step < importances.length && trial.importance() >= importances[step]; step++) {
                for (int copy = 1; copy < splits[step]; copy++) {
                    follow(trial.branch(seeds.nextLong()), step + 1, samplers);
                }
            }
        } while (trial.step(ownSamplers[step]));
    }
}

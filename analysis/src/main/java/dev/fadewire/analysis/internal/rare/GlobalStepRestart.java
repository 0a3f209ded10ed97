package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * RESTART splitting in one pass. A path that rises over a threshold is split, and the copies end when they fall below
 * it again. Above each threshold there are thus {@code splits} times as many paths, so their samples' weights are
 * divided by that.
 */
final class GlobalStepRestart {
    private final int[] importances;
    private final int[] splits;

    /** Each adds a sample with the right weight. The index is the number of thresholds that the path is above. */
    private final IntConsumer[] samplers;

    private final RandomStream seeds;
    private final UnitResult result;

    GlobalStepRestart(List<ExperimentDesign.Threshold> thresholds, RandomStream seeds, UnitResult result) {
        this.seeds = seeds;
        this.result = result;
        importances = thresholds.stream()
                .mapToInt(ExperimentDesign.Threshold::importance)
                .toArray();
        splits =
                thresholds.stream().mapToInt(ExperimentDesign.Threshold::splits).toArray();
        samplers = IntStream.rangeClosed(0, splits.length)
                .mapToDouble(step ->
                        1 / IntStream.of(splits).limit(step).asDoubleStream().reduce(1, (a, b) -> a * b))
                .<IntConsumer>mapToObj(weight -> value -> result.weights[value] += weight)
                .toArray(IntConsumer[]::new);
    }

    void run(SamplePath main) {
        follow(
                main,
                0,
                Stream.of(samplers)
                        .map(sampler -> sampler.andThen(result.plain::add))
                        .toArray(IntConsumer[]::new));
    }

    /**
     * Follows a path that was split off above {@code startLevel} thresholds, until it falls below the highest of them.
     */
    private void follow(SamplePath path, int startLevel, IntConsumer[] ownSamplers) {
        int step = startLevel;
        do {
            while (step > 0 && path.importance() < importances[step - 1]) {
                if (step-- == startLevel) {
                    return;
                }
            }
            for (; step < importances.length && path.importance() >= importances[step]; step++) {
                for (int copy = 1; copy < splits[step]; copy++) {
                    follow(path.branch(seeds.nextLong()), step + 1, samplers);
                }
            }
        } while (path.step(ownSamplers[step]));
    }
}

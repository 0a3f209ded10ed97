package dev.fadewire.analysis.internal.rare;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.LongStream;

/** Runs the units of an estimate: on this machine's cores, or on a cluster. */
public interface Workers {
    /** Runs {@code count} units, numbered from {@code first}, and returns their results in that order. */
    List<UnitResult> run(ExperimentDesign design, long first, int count, long deadlineMillis);

    static Workers onThreads(int threads) {
        return (design, first, count, deadlineMillis) -> {
            ExecutorService pool = Executors.newFixedThreadPool(threads);
            try {
                List<CompletableFuture<UnitResult>> units = LongStream.range(first, first + count)
                        .mapToObj(unit -> CompletableFuture.supplyAsync(() -> design.run(unit, deadlineMillis), pool))
                        .toList();
                return units.stream().map(CompletableFuture::join).toList();
            } finally {
                pool.shutdownNow();
            }
        };
    }
}

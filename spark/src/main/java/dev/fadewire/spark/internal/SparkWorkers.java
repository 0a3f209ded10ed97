package dev.fadewire.spark.internal;

import dev.fadewire.analysis.internal.rare.ExperimentDesign;
import dev.fadewire.analysis.internal.rare.UnitResult;
import dev.fadewire.analysis.internal.rare.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Runs units as Spark tasks. A unit's result depends only on its number, so Spark can rerun it anywhere if an executor
 * is lost.
 */
final class SparkWorkers implements Workers, AutoCloseable {
    private static final int TASKS_PER_CORE = 4;

    /** Started on first use, so that a command with an error does not start Spark. */
    private @Nullable JavaSparkContext spark;

    @Override
    public List<UnitResult> run(ExperimentDesign design, long first, int count, long deadlineMillis) {
        if (spark == null) {
            spark = new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "fadewire estimate"));
        }

        List<Long> units =
                new ArrayList<>(LongStream.range(first, first + count).boxed().toList());
        return spark.parallelize(units, Math.min(count, TASKS_PER_CORE * spark.defaultParallelism()))
                .mapPartitions(new PackedDesign(design, deadlineMillis))
                .collect();
    }

    @Override
    public void close() {
        if (spark != null) {
            spark.close();
        }
    }
}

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

/** A unit follows from its number alone, so Spark can run it again anywhere when an executor is lost. */
final class SparkWorkers implements Workers, AutoCloseable {
    private static final int TASKS_PER_CORE = 4;

    /** Not started for a command that is refused. */
    private @Nullable JavaSparkContext spark;

    @Override
    public List<UnitResult> run(ExperimentDesign design, long first, int count, long deadlineMillis) {
        if (spark == null) {
            spark = new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "fadewire estimate"));
        }

        List<Long> units =
                new ArrayList<>(LongStream.range(first, first + count).boxed().toList());
        return spark.parallelize(units, Math.min(count, TASKS_PER_CORE * spark.defaultParallelism()))
                .map(unit -> design.run(unit, deadlineMillis))
                .collect();
    }

    @Override
    public void close() {
        if (spark != null) {
            spark.close();
        }
    }
}

package dev.fadewire.spark.internal;

import dev.fadewire.cli.Main;

/**
 * The entry point for {@code spark-submit}. It runs the {@code fadewire} command with Spark's executors as its workers.
 */
public final class SparkMain {
    private SparkMain() {}

    public static void main(String[] args) {
        int status;
        try (SparkWorkers workers = new SparkWorkers()) {
            status = Main.run(args, threads -> workers);
        }
        System.exit(status);
    }
}

package dev.fadewire.spark.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark's own submitter, master, workers and two executor processes, all on loopback. */
class SparkIT {
    private static final Path HOME = Path.of("target/spark-home").toAbsolutePath();
    private static final List<String> SWEEP = List.of(
            ("estimate --rate 10mbit --traffic poisson:load={load} --sweep load=0.3,0.4 --event queue>=9 --seed 1 --time-limit 10min --json"
                            + " --plugin ../examples/custom-channel/target/custom-channel.jar --channel shadowing:snr=14dB,sigma=3dB,coherence=1s")
                    .split(" "));

    @TempDir
    Path directory;

    @Test
    void aSweepWithAPluginSurvivesAKilledExecutorAndGivesWhatOneMachineGives() throws IOException {
        Files.writeString(HOME.resolve("RELEASE"), "");
        Process submit = start(
                "spark",
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                        "-cp",
                        HOME.resolve("jars") + "/*",
                        "org.apache.spark.deploy.SparkSubmit",
                        "--master",
                        "local-cluster[2,1,1024]",
                        "--conf",
                        "spark.ui.enabled=false",
                        "--conf",
                        "spark.driver.host=127.0.0.1",
                        "--conf",
                        "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
                        "target/fadewire-spark.jar"));
        try {
            while (submit.isAlive() && !log().contains("Finished task")) {
                LockSupport.parkNanos(20_000_000);
            }
            List<ProcessHandle> executors = submit.children()
                    .filter(child -> child.info().commandLine().orElse("").contains("java"))
                    .toList();
            assertThat(executors).as(log()).hasSize(2);
            executors.get(0).destroyForcibly();

            assertThat(submit.onExit().orTimeout(5, TimeUnit.MINUTES).join().exitValue())
                    .as(log())
                    .isZero();
        } finally {
            submit.descendants().forEach(ProcessHandle::destroyForcibly);
            submit.destroyForcibly();
        }
        start("local", List.of("../fadewire")).onExit().join();

        assertThat(log()).contains("Lost executor");
        assertThat(result("spark")).contains("\"converged\" : true").isEqualTo(result("local"));
    }

    private Process start(String name, List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(command.stream(), SWEEP.stream()).toList())
                .redirectOutput(directory.resolve(name + ".json").toFile())
                .redirectError(directory.resolve(name + ".log").toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        HOME.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "127.0.0.1"));
        return builder.start();
    }

    private String log() throws IOException {
        return new String(Files.readAllBytes(directory.resolve("spark.log")), UTF_8);
    }

    private String result(String name) throws IOException {
        return Files.readString(directory.resolve(name + ".json")).replaceAll("\"seconds\" : .*", "");
    }
}

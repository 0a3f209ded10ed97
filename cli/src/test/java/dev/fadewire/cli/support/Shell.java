package dev.fadewire.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Runs programs as a user would. */
public final class Shell {
    public static final Path ROOT = Path.of(System.getProperty("fadewire.root")).normalize();
    public static final String LAUNCHER = ROOT.resolve("fadewire").toString();

    /** How a program ended. */
    public record Result(int status, String out, String err) {
        /** Its standard output, if it succeeded. */
        public String ok() {
            assertThat(status).as("exit status; it said: %s%s", out, err).isZero();
            return out;
        }

        /** Checks that it refused its input in one line. */
        public void assertRefused(String... phrases) {
            assertThat(err).startsWith("fadewire: ").hasLineCount(1).contains(phrases);
            assertThat(out).isEmpty();
            assertThat(status).isEqualTo(2);
        }
    }

    private Shell() {}

    /** Each argument is one word, and a list stands for its words. */
    public static Result run(Object... command) {
        try (Running running = Running.start(command)) {
            return running.await();
        }
    }

    public static Result fadewire(Object... arguments) {
        return run(LAUNCHER, Arrays.asList(arguments));
    }

    /** Words that have no spaces in them. */
    public static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(text.strip().split(" +", -1));
    }

    /** Waits for something that another program is about to do. */
    public static void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline).as("waiting for " + what).isNegative();
            LockSupport.parkNanos(10_000_000);
        }
    }
}

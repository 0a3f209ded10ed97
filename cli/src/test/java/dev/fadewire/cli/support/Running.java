package dev.fadewire.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program in the background, with its output in files. Closing ends it. */
public final class Running implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Process process;
    private final Path out;
    private final Path err;

    private Running(List<String> command) throws IOException {
        out = Files.createTempFile("fadewire-test", ".out");
        err = Files.createTempFile("fadewire-test", ".err");
        process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        process.getOutputStream().close();
    }

    public static Running start(Object... command) {
        try {
            return new Running(flatten(Arrays.asList(command)).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts a live command, and waits until it is ready. */
    public static Running fadewire(Object... arguments) {
        return start(Shell.LAUNCHER, Arrays.asList(arguments)).awaitText("ready ");
    }

    public Running awaitText(String text) {
        try {
            Shell.await("'" + text + "'", () -> !process.isAlive() || (out() + err()).contains(text));
            assertThat(out() + err()).contains(text);
            return this;
        } catch (AssertionError e) {
            close();
            throw e;
        }
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    public void signal(String name) {
        Shell.run("sh", "-c", "kill -" + name + " " + pid()).ok();
    }

    /** Sends SIGTERM, and waits. */
    public Shell.Result stop() {
        process.toHandle().destroy();
        return await();
    }

    public Shell.Result await() {
        return await(PATIENCE);
    }

    public Shell.Result await(Duration patience) {
        int status = process.onExit()
                .orTimeout(patience.toSeconds(), TimeUnit.SECONDS)
                .join()
                .exitValue();
        return new Shell.Result(status, out(), err());
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
        out.toFile().delete();
        err.toFile().delete();
    }

    private static Stream<String> flatten(Object word) {
        return word instanceof List<?> list ? list.stream().flatMap(Running::flatten) : Stream.of(word.toString());
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

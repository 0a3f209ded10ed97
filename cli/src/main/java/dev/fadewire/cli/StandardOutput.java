package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.bridge.internal.io.Failures;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Standard output that remembers why it failed, which {@link PrintStream} does not. */
final class StandardOutput extends OutputStream {
    private final OutputStream out = new FileOutputStream(FileDescriptor.out);
    private @Nullable IOException failure;

    static StandardOutput install() {
        StandardOutput stream = new StandardOutput();
        System.setOut(new PrintStream(new BufferedOutputStream(stream), true, UTF_8));
        return stream;
    }

    /** Returns why a write failed, if one did. A broken pipe, as when head has read enough, does not count. */
    Optional<String> failure() {
        System.out.flush();
        return Optional.ofNullable(failure).map(Failures::reason).filter(reason -> !reason.equals("broken pipe"));
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            failure = e;
            throw e;
        }
    }
}

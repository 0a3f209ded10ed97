package dev.fadewire.cli;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.capture.TruncatedCaptureException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.Consumer;

/** Opens the capture that a command was given, with errors that name it. */
final class CaptureInput {
    static final String STANDARD_INPUT = "-";

    private CaptureInput() {}

    static CaptureReader open(String name) {
        return open(name, () -> {});
    }

    /** Whether the input is a stream, such as a pipe, on which a read may block. */
    static boolean isLive(String name) {
        return !Files.isRegularFile(Path.of(name.equals(STANDARD_INPUT) ? "/dev/stdin" : name));
    }

    /** Calls back each time that it is about to wait for more of a live capture. */
    static CaptureReader open(String name, Runnable beforeWaiting) {
        try {
            if (!name.equals(STANDARD_INPUT)
                    && !Files.readAttributes(Path.of(name), BasicFileAttributes.class)
                            .isOther()) {
                return CaptureReader.open(Path.of(name));
            }
            return CaptureReader.open(
                    new FilterInputStream(name.equals(STANDARD_INPUT) ? System.in : new FileInputStream(name)) {
                        @Override
                        public int read(byte[] bytes, int offset, int length) throws IOException {
                            if (available() == 0) {
                                beforeWaiting.run();
                            }
                            return super.read(bytes, offset, length);
                        }
                    });
        } catch (FormatException e) {
            throw new InputException(
                    name + ": " + e.getMessage() + ". Give a capture in one of those formats, plain or under gzip.");
        } catch (IOException e) {
            throw new InputException("cannot read " + name + ": " + Failures.reason(e) + ". Check the name.");
        }
    }

    /** Reads all frames and closes the reader. For a truncated capture, it reads the complete frames and warns. */
    static void forEach(CaptureReader reader, String name, Consumer<CapturedFrame> action) throws IOException {
        try (reader) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                action.accept(frame);
            }
        } catch (TruncatedCaptureException e) {
            Terminal.warn(name + ": " + e.getMessage() + ". The frames before it are used.");
        } catch (FormatException e) {
            throw damaged(name, e);
        }
    }

    /** The error for a capture that is damaged further in. */
    static InputException damaged(String name, FormatException failure) {
        return new InputException(
                name + ": " + failure.getMessage() + ". The file is damaged; editcap can save the frames before that.");
    }
}

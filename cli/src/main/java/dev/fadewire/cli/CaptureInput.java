package dev.fadewire.cli;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.capture.CaptureReader;
import java.io.IOException;
import java.nio.file.Path;

/** Opens the capture that a command was given, with errors that name it. */
final class CaptureInput {
    static final String STANDARD_INPUT = "-";

    private CaptureInput() {}

    static CaptureReader open(String name) {
        try {
            return name.equals(STANDARD_INPUT) ? CaptureReader.open(System.in) : CaptureReader.open(Path.of(name));
        } catch (FormatException e) {
            throw new InputException(
                    name + ": " + e.getMessage() + ". Give a capture in one of those formats, plain or under gzip.");
        } catch (IOException e) {
            throw new InputException("cannot read " + name + ": " + Failures.reason(e) + ". Check the name.");
        }
    }

    /** The error for a capture that is damaged further in. */
    static InputException damaged(String name, FormatException failure) {
        return new InputException(
                name + ": " + failure.getMessage() + ". The file is damaged; editcap can save the frames before that.");
    }
}

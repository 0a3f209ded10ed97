package dev.fadewire.serializers;

import java.io.IOException;

/** Bytes that break the format they were read as. */
public class FormatException extends IOException {
    public FormatException(String message) {
        super(message);
    }
}

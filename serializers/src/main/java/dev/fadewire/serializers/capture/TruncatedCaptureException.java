package dev.fadewire.serializers.capture;

import dev.fadewire.serializers.FormatException;

/** A capture that ends in the middle of a record. Every frame before that record has been read. */
public final class TruncatedCaptureException extends FormatException {
    private final long offset;

    TruncatedCaptureException(long offset) {
        super("the capture is cut off in the record at offset " + offset);
        this.offset = offset;
    }

    /** Where the unfinished record starts, counted after any decompression. */
    public long offset() {
        return offset;
    }
}

package dev.fadewire.serializers.capture;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * One frame of a capture.
 *
 * @param timeNanos since 1970
 * @param data the bytes that were kept
 * @param originalLength its length before a snap length cut it
 */
public record CapturedFrame(
        CaptureInterface source, long timeNanos, ByteBuffer data, int originalLength, List<String> comments) {
    public CapturedFrame {
        if (originalLength < data.remaining()) {
            throw new IllegalArgumentException(
                    "a frame of " + data.remaining() + " bytes cannot have been " + originalLength + " long");
        }
        data = data.slice();
        comments = List.copyOf(comments);
    }

    /** A whole frame without comments. */
    public static CapturedFrame of(CaptureInterface source, long timeNanos, ByteBuffer data) {
        return new CapturedFrame(source, timeNanos, data, data.remaining(), List.of());
    }

    @Override
    public ByteBuffer data() {
        return data.duplicate();
    }

    public int linkType() {
        return source.linkType();
    }
}

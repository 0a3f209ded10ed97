package dev.fadewire.serializers;

import java.nio.ByteBuffer;

/** A header or frame that can be turned into bytes. */
public interface Writable {
    /** The number of bytes that {@link #writeTo} writes. */
    int length();

    /** Writes at the buffer's position, whatever its byte order, and moves the position past what was written. */
    void writeTo(ByteBuffer out);

    default byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(length());
        writeTo(out);
        return out.array();
    }
}

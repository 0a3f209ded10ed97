package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** The frame check sequence: a CRC-32 over the header and the body, sent lowest byte first. */
public final class Fcs {
    public static final int BYTES = 4;

    /** What is known of a captured frame's FCS. */
    public enum Status {
        /** The capture does not hold the FCS, and the radio header does not flag the frame as bad. */
        UNKNOWN,
        GOOD,
        BAD
    }

    private Fcs() {}

    /** The FCS of the remaining bytes of these buffers, in a row. They are not moved. */
    public static int of(ByteBuffer... parts) {
        CRC32 crc = new CRC32();
        for (ByteBuffer part : parts) {
            crc.update(part.duplicate());
        }
        return (int) crc.getValue();
    }

    /** Appends the FCS of the frame that stands between {@code start} and the buffer's position. */
    public static void append(ByteBuffer out, int start) {
        CRC32 crc = new CRC32();
        if (out.hasArray()) { // this avoids allocating a slice
            crc.update(out.array(), out.arrayOffset() + start, out.position() - start);
        } else {
            crc.update(out.slice(start, out.position() - start));
        }
        Bytes.putLe(out, BYTES, crc.getValue());
    }
}

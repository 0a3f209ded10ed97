package dev.fadewire.serializers.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The ones' complement sum of RFC 1071. */
public final class InternetChecksum {
    private InternetChecksum() {}

    /** Computes the checksum of these bytes. The result is 0 if they already include a correct checksum. */
    public static int of(ByteBuffer bytes, int from, int to) {
        long sum = 0;
        int at = from;
        if (ByteOrder.BIG_ENDIAN.equals(bytes.order())) {
            for (; at + Integer.BYTES <= to; at += Integer.BYTES) {
                sum += Integer.toUnsignedLong(bytes.getInt(at));
            }
        }
        for (; at < to; at++) {
            sum += (long) Bytes.u8(bytes, at) << ((at - from) % 2 == 0 ? 8 : 0);
        }
        return ~fold(sum) & 0xffff;
    }

    /** Adds the carries back in, until 16 bits are left. */
    public static int fold(long sum) {
        long folded = sum;
        while (folded >>> 16 != 0) {
            folded = (folded & 0xffff) + (folded >>> 16);
        }
        return (int) folded;
    }
}

package dev.fadewire.serializers;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * A 48-bit IEEE 802 address.
 *
 * @param bits the address, with its first byte in bits 47 to 40
 */
public record MacAddress(long bits) {
    public static final int BYTES = 6;
    public static final MacAddress BROADCAST = new MacAddress(0xffff_ffff_ffffL);

    private static final HexFormat COLONS = HexFormat.ofDelimiter(":");

    public MacAddress {
        if (bits >>> 48 != 0) {
            throw new IllegalArgumentException("a MAC address has 48 bits: 0x" + Long.toHexString(bits));
        }
    }

    /** Reads the form {@code 02:00:00:00:00:01}. */
    public static MacAddress of(String text) {
        byte[] bytes = COLONS.parseHex(text);
        if (bytes.length != BYTES) {
            throw new IllegalArgumentException("a MAC address has six bytes: " + text);
        }
        return new MacAddress(new BigInteger(1, bytes).longValue());
    }

    /** Whether this is a multicast address or the broadcast address. */
    public boolean isGroup() {
        return (bits & 1L << 40) != 0;
    }

    /** Formats the address in lower case, with colons. */
    @Override
    public String toString() {
        return COLONS.formatHex(ByteBuffer.allocate(Long.BYTES).putLong(bits).array(), 2, Long.BYTES);
    }
}

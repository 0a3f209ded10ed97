package dev.fadewire.serializers.internal;

import dev.fadewire.serializers.FormatException;
import java.nio.ByteBuffer;

/**
 * Unsigned integers in a buffer, whatever byte order the buffer is set to. Plain names are in network order, and names
 * that end in {@code le} are little-endian. {@code set} writes at an index; {@code put} writes at the position.
 */
public final class Bytes {
    public static final ByteBuffer NONE = ByteBuffer.allocate(0);

    private Bytes() {}

    /** Refuses a buffer whose limit is below {@code length}. */
    public static void require(ByteBuffer bytes, long length, String what) throws FormatException {
        if (bytes.limit() < length) {
            throw new FormatException(what + " needs " + length + " bytes, but there are " + bytes.limit());
        }
    }

    /** Returns the value, or throws if it does not fit into this many bits. */
    public static int fit(int value, int bits, String what) {
        if (value >>> bits != 0) {
            throw new IllegalArgumentException(what + " has " + bits + " bits, so it cannot be " + value);
        }
        return value;
    }

    public static int align(int offset, int powerOfTwo) {
        return (offset + powerOfTwo - 1) & -powerOfTwo;
    }

    /** One step of a hash that tells frames apart. It is fast, and no defence against frames made to collide. */
    public static long mix(long hash, long word) {
        long product = (Long.rotateLeft(hash, 27) * 0x9e3779b97f4a7c15L ^ word) * 0xbf58476d1ce4e5b9L;
        return product ^ product >>> 32;
    }

    /** The bytes from {@code offset} to the limit. */
    public static ByteBuffer from(ByteBuffer bytes, int offset) {
        return bytes.slice(offset, bytes.limit() - offset);
    }

    /** A copy of the remaining bytes. The buffer is not moved. */
    public static byte[] toArray(ByteBuffer bytes) {
        byte[] copy = new byte[bytes.remaining()];
        bytes.get(bytes.position(), copy);
        return copy;
    }

    public static int u8(ByteBuffer bytes, int at) {
        return bytes.get(at) & 0xff;
    }

    public static int u16(ByteBuffer bytes, int at) {
        return u8(bytes, at) << 8 | u8(bytes, at + 1);
    }

    public static int u16le(ByteBuffer bytes, int at) {
        return u8(bytes, at) | u8(bytes, at + 1) << 8;
    }

    public static int u24(ByteBuffer bytes, int at) {
        return u16(bytes, at) << 8 | u8(bytes, at + 2);
    }

    public static int i32(ByteBuffer bytes, int at) {
        return u16(bytes, at) << 16 | u16(bytes, at + 2);
    }

    public static int i32le(ByteBuffer bytes, int at) {
        return u16le(bytes, at) | u16le(bytes, at + 2) << 16;
    }

    public static long u48(ByteBuffer bytes, int at) {
        return (long) u24(bytes, at) << 24 | u24(bytes, at + 3);
    }

    /** Reads a little-endian integer of one to eight bytes. */
    public static long le(ByteBuffer bytes, int at, int size) {
        long value = 0;
        for (int i = size - 1; i >= 0; i--) {
            value = value << 8 | u8(bytes, at + i);
        }
        return value;
    }

    public static void set16(ByteBuffer bytes, int at, int value) {
        bytes.put(at, (byte) (value >> 8)).put(at + 1, (byte) value);
    }

    public static void set32(ByteBuffer bytes, int at, int value) {
        set16(bytes, at, value >> 16);
        set16(bytes, at + 2, value);
    }

    public static void setLe(ByteBuffer bytes, int at, int size, long value) {
        for (int i = 0; i < size; i++) {
            bytes.put(at + i, (byte) (value >> (8 * i)));
        }
    }

    public static void put(ByteBuffer out, int size, long value) {
        for (int i = size - 1; i >= 0; i--) {
            out.put((byte) (value >> (8 * i)));
        }
    }

    public static void putLe(ByteBuffer out, int size, long value) {
        for (int i = 0; i < size; i++) {
            out.put((byte) (value >> (8 * i)));
        }
    }

    public static void putZeros(ByteBuffer out, int count) {
        for (int i = 0; i < count; i++) {
            out.put((byte) 0);
        }
    }

    /** Appends the remaining bytes of {@code source} without moving it. */
    public static void put(ByteBuffer out, ByteBuffer source) {
        put(out, source, source.position(), source.remaining());
    }

    public static void put(ByteBuffer out, ByteBuffer source, int offset, int length) {
        int at = out.position();
        out.put(at, source, offset, length).position(at + length);
    }
}

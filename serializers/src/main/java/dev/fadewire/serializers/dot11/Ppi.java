package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A view of a Per-Packet Information header, which AirPcap and Kismet write.
 *
 * <pre>
 * | version | flags | length (2) | link type (4) | fields: type (2), length (2), data ...
 *
 * field 2: | TSF (8) | flags (2) | rate (2) | MHz (2) | channel flags (2) | FHSS (2) | signal | noise |
 * </pre>
 */
public final class Ppi {
    private static final int HEADER_BYTES = 8;
    private static final int DOT11_COMMON = 2;
    private static final int DOT11_COMMON_BYTES = 20;
    private static final int UNKNOWN_POWER = -128;

    private final ByteBuffer bytes;
    private final @Nullable ByteBuffer common;

    private Ppi(ByteBuffer bytes, @Nullable ByteBuffer common) {
        this.bytes = bytes;
        this.common = common;
    }

    public static Ppi parse(ByteBuffer frame) throws FormatException {
        ByteBuffer bytes = frame.slice();
        Bytes.require(bytes, HEADER_BYTES, "a PPI header");
        int length = Bytes.u16le(bytes, 2);
        Bytes.require(bytes, length, "this PPI header");
        ByteBuffer header = bytes.slice(0, length);
        Bytes.require(header, HEADER_BYTES, "a PPI header");
        int alignment = (Bytes.u8(bytes, 1) & 1) != 0 ? 4 : 1;
        ByteBuffer common = null;
        int at = HEADER_BYTES;
        while (at + 4 <= length) {
            int size = Bytes.u16le(header, at + 2);
            Bytes.require(header, at + 4L + size, "a PPI header with this field");
            if (Bytes.u16le(header, at) == DOT11_COMMON && size >= DOT11_COMMON_BYTES) {
                common = header.slice(at + 4, size);
            }
            at = Bytes.align(at + 4 + size, alignment);
        }
        return new Ppi(bytes, common);
    }

    public int length() {
        return Bytes.u16le(bytes, 2);
    }

    /** The {@link dev.fadewire.serializers.LinkType} of the payload. */
    public int linkType() {
        return Bytes.i32le(bytes, 4);
    }

    public ByteBuffer payload() {
        return Bytes.from(bytes, length());
    }

    public boolean hasFcs() {
        return (u16(8) & 0x01) != 0;
    }

    public boolean hasBadFcs() {
        return (u16(8) & 0x04) != 0;
    }

    public OptionalDouble rateMbit() {
        return u16(10) == 0 ? OptionalDouble.empty() : OptionalDouble.of(u16(10) / 2.0);
    }

    public OptionalInt frequencyMhz() {
        return u16(12) == 0 ? OptionalInt.empty() : OptionalInt.of(u16(12));
    }

    public OptionalInt signalDbm() {
        return common == null || common.get(18) == UNKNOWN_POWER ? OptionalInt.empty() : OptionalInt.of(common.get(18));
    }

    private int u16(int at) {
        return common == null ? 0 : Bytes.u16le(common, at);
    }
}

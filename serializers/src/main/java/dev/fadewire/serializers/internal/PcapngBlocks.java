package dev.fadewire.serializers.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * The pcapng blocks that Fadewire writes, little-endian and with nanosecond timestamps. Each method appends one to a
 * buffer that is set to little-endian.
 *
 * <pre>
 * | type (4) | length (4) | body, padded to 4 bytes | options | length (4) |
 * </pre>
 */
public final class PcapngBlocks {
    public static final int SECTION_HEADER = 0x0a0d0d0a;
    public static final int INTERFACE = 1;
    public static final int OBSOLETE_PACKET = 2;
    public static final int SIMPLE_PACKET = 3;
    public static final int ENHANCED_PACKET = 6;
    public static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;

    public static final int END_OF_OPTIONS = 0;
    public static final int COMMENT = 1;
    public static final int INTERFACE_NAME = 2;
    public static final int TIMESTAMP_RESOLUTION = 9;
    public static final int TIMESTAMP_OFFSET = 14;

    /** Enough for a section header, and for an interface block apart from its name. */
    public static final int MOST_HEADER_BYTES = 64;

    private static final int APPLICATION = 4;
    private static final int PACKET_BYTES_BEFORE_DATA = 28;
    private static final int LONGEST_OPTION = 0xffff;
    private static final byte NANOSECONDS = 9;

    private PcapngBlocks() {}

    public static void sectionHeader(ByteBuffer out) {
        int start = begin(out, SECTION_HEADER);
        long unknownSectionLength = -1;
        out.putInt(BYTE_ORDER_MAGIC).putShort((short) 1).putShort((short) 0).putLong(unknownSectionLength);
        option(out, APPLICATION, "Fadewire".getBytes(UTF_8));
        end(out, start, true);
    }

    public static void interfaceDescription(ByteBuffer out, int linkType, int snapLength, String name) {
        int start = begin(out, INTERFACE);
        out.putShort((short) linkType).putShort((short) 0).putInt(snapLength);
        if (!name.isEmpty()) {
            option(out, INTERFACE_NAME, name.getBytes(UTF_8));
        }
        option(out, TIMESTAMP_RESOLUTION, new byte[] {NANOSECONDS});
        end(out, start, true);
    }

    /** A bound on what {@link #packet} appends. */
    public static int mostPacketBytes(ByteBuffer data, List<String> comments) {
        int bytes = PACKET_BYTES_BEFORE_DATA + data.remaining() + 12;
        for (int i = 0; i < comments.size(); i++) {
            bytes += mostOptionBytes(comments.get(i));
        }
        return bytes;
    }

    /** A bound on the bytes of an option that holds this text. */
    public static int mostOptionBytes(String text) {
        return 8 + 3 * text.length();
    }

    public static void packet(
            ByteBuffer out,
            int interfaceId,
            long timeNanos,
            ByteBuffer data,
            int originalLength,
            List<String> comments) {
        int start = begin(out, ENHANCED_PACKET);
        out.putInt(interfaceId).putInt((int) (timeNanos >>> 32)).putInt((int) timeNanos);
        out.putInt(data.remaining()).putInt(originalLength);
        Bytes.put(out, data);
        Bytes.putZeros(out, -data.remaining() & 3);
        for (int i = 0; i < comments.size(); i++) {
            option(out, COMMENT, comments.get(i).getBytes(UTF_8));
        }
        end(out, start, !comments.isEmpty());
    }

    /** The length of the block that starts at {@code at}. */
    public static int blockLength(ByteBuffer blocks, int at) {
        return Bytes.i32le(blocks, at + 4);
    }

    /** The frame in a block that {@link #packet} wrote at {@code at}. */
    public static ByteBuffer packetData(ByteBuffer blocks, int at) {
        return blocks.slice(at + PACKET_BYTES_BEFORE_DATA, Bytes.i32le(blocks, at + 20));
    }

    private static int begin(ByteBuffer out, int type) {
        int start = out.position();
        out.putInt(type).putInt(0);
        return start;
    }

    private static void option(ByteBuffer out, int code, byte[] value) {
        int length = Math.min(value.length, LONGEST_OPTION);
        out.putShort((short) code).putShort((short) length).put(value, 0, length);
        Bytes.putZeros(out, -length & 3);
    }

    private static void end(ByteBuffer out, int start, boolean hasOptions) {
        if (hasOptions) {
            out.putInt(END_OF_OPTIONS);
        }
        int length = out.position() - start + Integer.BYTES;
        out.putInt(length).putInt(start + 4, length);
    }
}

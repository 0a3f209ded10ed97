package dev.fadewire.nativestubs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A view of the attributes of a netlink message.
 *
 * <pre>
 * | length (2) | type (2) | value | padding to four bytes | ...
 * </pre>
 */
record NetlinkAttributes(ByteBuffer bytes, int start) {
    /** The two highest bits of a type are flags. */
    private static final int TYPE_BITS = 0x3fff;

    List<ByteBuffer> all(int type) {
        List<ByteBuffer> values = new ArrayList<>();
        for (int at = start; at + 4 <= bytes.limit() && bytes.getChar(at) >= 4; at += (bytes.getChar(at) + 3) & ~3) {
            if ((bytes.getChar(at + 2) & TYPE_BITS) == type) {
                values.add(bytes.slice(at + 4, bytes.getChar(at) - 4).order(bytes.order()));
            }
        }
        return values;
    }

    /** The value of the first attribute of this type, or an empty buffer if there is none. */
    ByteBuffer value(int type) {
        List<ByteBuffer> values = all(type);
        return values.isEmpty() ? ByteBuffer.allocate(0) : values.get(0);
    }

    byte[] array(int type) {
        ByteBuffer value = value(type);
        byte[] array = new byte[value.remaining()];
        value.get(array);
        return array;
    }

    /** A number of one, two or four bytes. */
    int number(int type, int otherwise) {
        ByteBuffer value = value(type);
        return switch (value.limit()) {
            case 0 -> otherwise;
            case 1 -> value.get(0) & 0xff;
            case 2 -> value.getChar(0);
            default -> value.getInt(0);
        };
    }

    String text(int type) {
        return new String(array(type), UTF_8).replace("\0", "");
    }

    NetlinkAttributes nested(int type) {
        return new NetlinkAttributes(value(type), 0);
    }
}

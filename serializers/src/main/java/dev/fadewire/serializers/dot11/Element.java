package dev.fadewire.serializers.dot11;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.Writable;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * An information element of a management frame.
 *
 * <pre>
 * | ID (1) | length (1) | data ...
 * </pre>
 */
public record Element(int id, ByteBuffer data) implements Writable {
    public static final int SSID = 0;
    public static final int SUPPORTED_RATES = 1;
    public static final int DS_PARAMETERS = 3;
    public static final int TRAFFIC_INDICATION_MAP = 5;
    public static final int RSN = 48;
    public static final int VENDOR_SPECIFIC = 221;

    /** The first byte of the data is a further ID. */
    public static final int EXTENSION = 255;

    public Element {
        Bytes.fit(id, 8, "an element ID");
        Bytes.fit(data.remaining(), 8, "the length of an element");
        data = data.slice();
    }

    public static Element ssid(String name) {
        return new Element(SSID, UTF_8.encode(name));
    }

    /** Reads elements up to the buffer's limit. */
    public static List<Element> parseAll(ByteBuffer elements) throws FormatException {
        List<Element> all = new ArrayList<>();
        ByteBuffer rest = elements.slice();
        while (rest.hasRemaining()) {
            Bytes.require(rest, 2, "an element");
            int length = Bytes.u8(rest, 1);
            Bytes.require(rest, 2L + length, "element " + Bytes.u8(rest, 0));
            all.add(new Element(Bytes.u8(rest, 0), rest.slice(2, length)));
            rest = Bytes.from(rest, 2 + length);
        }
        return all;
    }

    @Override
    public ByteBuffer data() {
        return data.duplicate();
    }

    @Override
    public int length() {
        return 2 + data.limit();
    }

    @Override
    public void writeTo(ByteBuffer out) {
        out.put((byte) id).put((byte) data.limit());
        Bytes.put(out, data);
    }
}

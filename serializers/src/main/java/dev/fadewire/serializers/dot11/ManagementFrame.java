package dev.fadewire.serializers.dot11;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** A management frame. Its body is a few fixed fields, which depend on the subtype, and then elements. */
public final class ManagementFrame extends Dot11Frame {
    private static final int OPAQUE = -1;

    /**
     * The length of the fixed fields, by subtype. An action frame's fields depend on its action, so it is opaque here.
     */
    private static final int[] FIXED_BYTES = {4, 6, 10, 6, 0, 12, 10, OPAQUE, 12, 0, 2, 6, 2, OPAQUE, OPAQUE, OPAQUE};

    /**
     * The authentication algorithms up to this one (open system, shared key, fast transition) have the usual fixed
     * fields. Later ones, such as SAE, have their own.
     */
    private static final int LAST_PLAIN_AUTHENTICATION = 2;

    ManagementFrame(ByteBuffer bytes, int paddingBytes) {
        super(bytes, paddingBytes);
    }

    public MacAddress bssid() {
        return addressAt(3);
    }

    /** The body up to the elements: all of it for an action frame, a fragment or a protected frame. */
    public ByteBuffer fixedFields() throws FormatException {
        return body().slice(0, fixedBytes());
    }

    public List<Element> elements() throws FormatException {
        return Element.parseAll(Bytes.from(body(), fixedBytes()));
    }

    /** The network's name, read as UTF-8. */
    public Optional<String> ssid() throws FormatException {
        return elements().stream()
                .filter(element -> element.id() == Element.SSID)
                .findFirst()
                .map(element -> UTF_8.decode(element.data()).toString());
    }

    private int fixedBytes() throws FormatException {
        ByteBuffer body = body();
        int fixed = FIXED_BYTES[HeaderLayout.subtype(frameControl())];
        if (fixed == OPAQUE || has(FrameFlag.PROTECTED) || isFragment()) {
            return body.limit();
        }
        Bytes.require(body, fixed, "the body of this management frame");
        return is(FrameKind.AUTHENTICATION) && Bytes.u16le(body, 0) > LAST_PLAIN_AUTHENTICATION ? body.limit() : fixed;
    }
}

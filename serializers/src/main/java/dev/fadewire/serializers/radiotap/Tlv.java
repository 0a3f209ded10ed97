package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;

/**
 * An item at the end of a radiotap header, as the fields of S1G and EHT are.
 *
 * <pre>
 * | type (2) | length (2) | data ... | padding to 4 bytes
 * </pre>
 */
public record Tlv(int type, ByteBuffer data) {
    static final int ALIGNMENT = 4;
    static final int HEADER_BYTES = 4;

    public Tlv {
        Bytes.fit(type, 16, "a TLV type");
        Bytes.fit(data.remaining(), 16, "a TLV length");
        data = data.slice();
    }

    @Override
    public ByteBuffer data() {
        return data.duplicate();
    }
}

package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * A vendor's section of a radiotap header. Only the vendor knows its fields, so they stay bytes.
 *
 * <pre>
 * | OUI (3) | sub-namespace (1) | length (2) | data ...
 * </pre>
 */
public record VendorNamespace(int oui, int subNamespace, List<Integer> presence, ByteBuffer data) implements Namespace {
    static final int ALIGNMENT = 2;
    static final int HEADER_BYTES = 6;

    public VendorNamespace {
        Bytes.fit(oui, 24, "an OUI");
        Bytes.fit(subNamespace, 8, "a sub-namespace");
        Bytes.fit(data.remaining(), 16, "the length of vendor data");
        presence.forEach(word -> Bytes.fit(word, 29, "a vendor's presence word"));
        presence = List.copyOf(presence);
        data = data.slice();
    }

    @Override
    public ByteBuffer data() {
        return data.duplicate();
    }
}

package dev.fadewire.serializers.radiotap;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** A view of the standard fields of one namespace. A header repeats the namespace, for example for each antenna. */
public final class StandardNamespace implements Namespace {
    private final ByteBuffer header;
    private final List<Integer> presence;
    private final int[] offsets;

    StandardNamespace(ByteBuffer header, List<Integer> presence, int[] offsets) {
        this.header = header;
        this.presence = presence;
        this.offsets = offsets;
    }

    @Override
    public List<Integer> presence() {
        return presence;
    }

    public boolean has(RadiotapField field) {
        return offsets[field.bit()] != 0;
    }

    /** One part of a field. Powers in dBm are signed, and all else is unsigned. */
    public OptionalLong get(RadiotapField field, int part) {
        return has(field) ? OptionalLong.of(field.read(header, offsets[field.bit()], part)) : OptionalLong.empty();
    }

    /** Where the field starts in the header, for a caller that changes it in place. */
    public OptionalInt offset(RadiotapField field) {
        return has(field) ? OptionalInt.of(offsets[field.bit()]) : OptionalInt.empty();
    }
}

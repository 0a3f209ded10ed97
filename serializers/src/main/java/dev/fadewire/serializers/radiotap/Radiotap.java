package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * A view of a radiotap header.
 *
 * <pre>
 * | version | pad | length (2) | presence word (4) ... | fields, each aligned from the header's start | TLVs |
 * </pre>
 *
 * A field that stands in several namespaces is answered from the first, which describes the frame as a whole.
 */
public final class Radiotap {
    static final int SHORTEST = 8;

    private final ByteBuffer bytes;
    private final int length;
    private final List<Namespace> namespaces;
    private final List<Tlv> tlvs;
    private final UnparsedTail unparsedTail;

    Radiotap(ByteBuffer bytes, int length, List<Namespace> namespaces, List<Tlv> tlvs, UnparsedTail unparsedTail) {
        this.bytes = bytes;
        this.length = length;
        this.namespaces = namespaces;
        this.tlvs = tlvs;
        this.unparsedTail = unparsedTail;
    }

    public static Radiotap parse(ByteBuffer bytes) throws FormatException {
        return RadiotapParser.parse(bytes.slice());
    }

    public static RadiotapBuilder builder() {
        return new RadiotapBuilder();
    }

    /** A builder that writes this header again, including its unknown fields. */
    public RadiotapBuilder toBuilder() {
        return new RadiotapBuilder(bytes.slice(0, length), namespaces, tlvs, unparsedTail);
    }

    public int length() {
        return length;
    }

    /** What follows the header. */
    public ByteBuffer payload() {
        return Bytes.from(bytes, length);
    }

    public List<Namespace> namespaces() {
        return Collections.unmodifiableList(namespaces);
    }

    public List<Tlv> tlvs() {
        return tlvs;
    }

    public boolean has(RadiotapField field) {
        return namespaceWith(field).has(field);
    }

    /** The first part of a field, which for most fields is the only one. */
    public OptionalLong get(RadiotapField field) {
        return get(field, 0);
    }

    /** One part of a field. Powers in dBm are signed, and all else is unsigned. */
    public OptionalLong get(RadiotapField field, int part) {
        return namespaceWith(field).get(field, part);
    }

    /** Where the field starts in the header, for a caller that changes it in place. */
    public OptionalInt offset(RadiotapField field) {
        return namespaceWith(field).offset(field);
    }

    /** Whether {@link RadiotapField#FLAGS} is there and has this one of {@link RadiotapFlags} set. */
    public boolean hasFlag(int flag) {
        return (get(RadiotapField.FLAGS).orElse(0) & flag) != 0;
    }

    /** The data rate, as given or as it follows from the MCS, VHT or HE field. */
    public OptionalDouble rateMbit() {
        return DataRates.of(this);
    }

    public OptionalInt frequencyMhz() {
        return has(RadiotapField.CHANNEL) ? small(RadiotapField.CHANNEL, 0) : small(RadiotapField.XCHANNEL, 1);
    }

    public OptionalInt signalDbm() {
        return small(RadiotapField.SIGNAL_DBM, 0);
    }

    public OptionalInt noiseDbm() {
        return small(RadiotapField.NOISE_DBM, 0);
    }

    private OptionalInt small(RadiotapField field, int part) {
        OptionalLong value = get(field, part);
        return value.isPresent() ? OptionalInt.of((int) value.getAsLong()) : OptionalInt.empty();
    }

    /** The first namespace that has the field, or else the first of all. */
    private StandardNamespace namespaceWith(RadiotapField field) {
        for (int i = 0; i < namespaces.size(); i++) {
            if (namespaces.get(i) instanceof StandardNamespace standard && standard.has(field)) {
                return standard;
            }
        }
        return (StandardNamespace) namespaces.get(0);
    }
}

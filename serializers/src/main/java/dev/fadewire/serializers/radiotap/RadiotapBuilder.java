package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.Writable;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds a radiotap header. Fields may be set in any order, and the builder may be changed and written again.
 *
 * <pre>{@code
 * byte[] header = Radiotap.builder()
 *         .set(RadiotapField.RATE, 108)
 *         .set(RadiotapField.TX_FLAGS, RadiotapFlags.TX_NO_ACK)
 *         .toBytes();
 * }</pre>
 */
public final class RadiotapBuilder implements Writable {
    private static final int WIDEST_ALIGNMENT = 8;

    /** The header that this one was parsed from. Drivers leave all sorts of bytes in the padding, and they are kept. */
    private final ByteBuffer original;

    private final List<NamespaceBuilder> sections = new ArrayList<>();
    private final List<Tlv> tlvs;
    private UnparsedTail unparsedTail;
    private NamespaceBuilder.Standard current;

    RadiotapBuilder() {
        original = Bytes.NONE;
        tlvs = new ArrayList<>();
        unparsedTail = UnparsedTail.NONE;
        current = new NamespaceBuilder.Standard();
        sections.add(current);
    }

    RadiotapBuilder(ByteBuffer original, List<Namespace> namespaces, List<Tlv> tlvs, UnparsedTail unparsedTail) {
        this.original = original;
        this.tlvs = new ArrayList<>(tlvs);
        this.unparsedTail = unparsedTail;
        namespaces.forEach(namespace -> sections.add(NamespaceBuilder.of(namespace)));
        current = (NamespaceBuilder.Standard) sections.get(0);
    }

    /** Sets a field that has one part. */
    public RadiotapBuilder set(RadiotapField field, long value) {
        requireParts(field, 1);
        current.set(field, 0, value);
        return this;
    }

    /** Sets all the parts of a field. */
    public RadiotapBuilder set(RadiotapField field, long... parts) {
        requireParts(field, parts.length);
        for (int part = 0; part < parts.length; part++) {
            current.set(field, part, parts[part]);
        }
        return this;
    }

    public RadiotapBuilder remove(RadiotapField field) {
        current.remove(field);
        return this;
    }

    /** Adds a standard namespace, which {@link #set} and {@link #remove} then work on instead of the first. */
    public RadiotapBuilder nextNamespace() {
        NamespaceBuilder.Standard next = new NamespaceBuilder.Standard();
        add(next);
        current = next;
        return this;
    }

    public RadiotapBuilder add(VendorNamespace namespace) {
        add(new NamespaceBuilder.Vendor(namespace));
        return this;
    }

    public RadiotapBuilder add(Tlv tlv) {
        dropPadding();
        if (tlvs.isEmpty()) {
            ((NamespaceBuilder.Standard) sections.get(0)).announce(PresenceBits.TLVS);
        }
        tlvs.add(tlv);
        int end = endOfKnownData();
        unparsedTail = new UnparsedTail(List.of(), end, ByteBuffer.allocate(Bytes.align(end, Tlv.ALIGNMENT) - end));
        return this;
    }

    @Override
    public int length() {
        int end = endOfKnownData();
        if (!unparsedTail.presence().isEmpty() && (end - unparsedTail.offset()) % WIDEST_ALIGNMENT != 0) {
            throw new IllegalStateException("the change would move unknown radiotap fields off their alignment");
        }
        return Bytes.fit(end + unparsedTail.data().remaining(), 16, "the length of a radiotap header");
    }

    @Override
    public void writeTo(ByteBuffer out) {
        int start = out.position();
        int length = length();
        if (length == original.limit()) {
            Bytes.put(out, original);
        } else {
            Bytes.putZeros(out, length);
        }
        out.position(start + 2); // past the version, which is 0, and a byte of padding
        Bytes.putLe(out, 2, length);
        writePresence(out);
        for (int i = 0; i < sections.size(); i++) {
            sections.get(i).writeTo(out, start);
        }
        for (int i = 0; i < tlvs.size(); i++) {
            NamespaceBuilder.pad(out, start, Tlv.ALIGNMENT);
            Bytes.putLe(out, 2, tlvs.get(i).type());
            Bytes.putLe(out, 2, tlvs.get(i).data().remaining());
            Bytes.put(out, tlvs.get(i).data());
        }
        Bytes.put(out, unparsedTail.data());
    }

    private void writePresence(ByteBuffer out) {
        int wordsLeft = wordCount();
        for (int i = 0; i < sections.size(); i++) {
            int[] words = sections.get(i).words();
            for (int w = 0; w < words.length; w++) {
                int word = words[w] | (--wordsLeft > 0 ? PresenceBits.EXTENDED : 0);
                if (w == words.length - 1 && i + 1 < sections.size()) {
                    word |= sections.get(i + 1) instanceof NamespaceBuilder.Vendor
                            ? PresenceBits.VENDOR_NEXT
                            : PresenceBits.STANDARD_NEXT;
                }
                Bytes.putLe(out, Integer.BYTES, word);
            }
        }
        for (int w = 0; w < unparsedTail.presence().size(); w++) {
            Bytes.putLe(out, Integer.BYTES, unparsedTail.presence().get(w));
        }
    }

    private int wordCount() {
        int count = unparsedTail.presence().size();
        for (int i = 0; i < sections.size(); i++) {
            count += sections.get(i).words().length;
        }
        return count;
    }

    private int endOfKnownData() {
        int end = PresenceBits.FIRST_WORD_OFFSET + Integer.BYTES * wordCount();
        for (int i = 0; i < sections.size(); i++) {
            end = sections.get(i).end(end);
        }
        for (int i = 0; i < tlvs.size(); i++) {
            end = Bytes.align(end, Tlv.ALIGNMENT)
                    + Tlv.HEADER_BYTES
                    + tlvs.get(i).data().remaining();
        }
        return end;
    }

    private void add(NamespaceBuilder section) {
        if (sections.get(sections.size() - 1).words().length == 0) {
            throw new IllegalStateException("no namespace can follow one that has no presence word");
        }
        requireNoUnknownFields();
        sections.add(section);
    }

    private void dropPadding() {
        requireNoUnknownFields();
        unparsedTail = UnparsedTail.NONE;
    }

    private void requireNoUnknownFields() {
        if (!unparsedTail.presence().isEmpty()) {
            throw new IllegalStateException("nothing can follow unknown radiotap fields, whose end is unknown too");
        }
    }

    private static void requireParts(RadiotapField field, int count) {
        if (field.parts() != count) {
            throw new IllegalArgumentException(field + " has " + field.parts() + " parts, not " + count);
        }
    }
}

package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Parses one radiotap header, reading the presence words in step with the data that they announce. */
final class RadiotapParser {
    private final ByteBuffer header;
    private final int wordCount;
    private final List<Namespace> namespaces = new ArrayList<>(2);
    private int nextWord;
    private int offset;

    private RadiotapParser(ByteBuffer header) throws FormatException {
        this.header = header;
        offset = PresenceBits.FIRST_WORD_OFFSET;
        int words = 0;
        do {
            take(1, Integer.BYTES, "a radiotap header with its presence words");
        } while ((word(words++) & PresenceBits.EXTENDED) != 0);
        wordCount = words;
    }

    static Radiotap parse(ByteBuffer bytes) throws FormatException {
        Bytes.require(bytes, Radiotap.SHORTEST, "a radiotap header");
        if (Bytes.u8(bytes, 0) != 0) {
            throw new FormatException("the radiotap version is " + Bytes.u8(bytes, 0) + ", but only 0 exists");
        }
        int length = Bytes.u16le(bytes, 2);
        Bytes.require(bytes, length, "this radiotap header");
        return new RadiotapParser(bytes.slice(0, length)).walk(bytes);
    }

    private Radiotap walk(ByteBuffer bytes) throws FormatException {
        boolean hasTlvs = false;
        int next = PresenceBits.STANDARD_NEXT;
        while (next != 0) {
            int firstWord = nextWord;
            boolean standard = next == PresenceBits.STANDARD_NEXT;
            List<Integer> presence = presenceOfNamespace(standard);
            namespaces.add(standard ? standard(presence) : vendor(presence));
            hasTlvs |= standard && !presence.isEmpty() && (presence.get(0) & PresenceBits.TLVS) != 0;
            next = nextWord == firstWord ? 0 : switchOf(word(nextWord - 1));
        }
        List<Tlv> tlvs = hasTlvs && nextWord == wordCount ? tlvs() : List.of();
        return new Radiotap(bytes, header.limit(), namespaces, tlvs, unparsedTail());
    }

    /**
     * Reads presence words up to the next change of namespace, and stops before one that names an unknown standard
     * field.
     */
    private List<Integer> presenceOfNamespace(boolean standard) throws FormatException {
        List<Integer> presence = new ArrayList<>(1);
        while (nextWord < wordCount) {
            int word = word(nextWord);
            if (standard && !presence.isEmpty() && (word & PresenceBits.OWN) != 0) {
                break;
            }
            presence.add(word & PresenceBits.OWN);
            nextWord++;
            if (switchOf(word) != 0) {
                break;
            }
        }
        return Collections.unmodifiableList(presence);
    }

    private static int switchOf(int word) throws FormatException {
        int both = PresenceBits.STANDARD_NEXT | PresenceBits.VENDOR_NEXT;
        if ((word & both) == both) {
            throw new FormatException("a radiotap presence word switches to two namespaces at once");
        }
        return word & both;
    }

    private StandardNamespace standard(List<Integer> presence) throws FormatException {
        int[] offsets = new int[RadiotapField.BY_BIT.size()];
        for (int bits = presence.isEmpty() ? 0 : presence.get(0) & PresenceBits.FIELDS; bits != 0; bits &= bits - 1) {
            RadiotapField field = RadiotapField.BY_BIT.get(Integer.numberOfTrailingZeros(bits));
            offsets[field.bit()] = take(field.alignment(), field.size(), "a radiotap header with these fields");
        }
        return new StandardNamespace(header, presence, offsets);
    }

    private VendorNamespace vendor(List<Integer> presence) throws FormatException {
        String what = "a radiotap header with this vendor namespace";
        int at = take(VendorNamespace.ALIGNMENT, VendorNamespace.HEADER_BYTES, what);
        int length = Bytes.u16le(header, at + 4);
        ByteBuffer data = header.slice(take(1, length, what), length);
        return new VendorNamespace(Bytes.u24(header, at), Bytes.u8(header, at + 3), presence, data);
    }

    private List<Tlv> tlvs() throws FormatException {
        String what = "a radiotap header with this TLV";
        List<Tlv> tlvs = new ArrayList<>();
        while (Bytes.align(offset, Tlv.ALIGNMENT) < header.limit()) {
            int at = take(Tlv.ALIGNMENT, Tlv.HEADER_BYTES, what);
            int length = Bytes.u16le(header, at + 2);
            tlvs.add(new Tlv(Bytes.u16le(header, at), header.slice(take(1, length, what), length)));
        }
        return Collections.unmodifiableList(tlvs);
    }

    private UnparsedTail unparsedTail() {
        if (nextWord == wordCount && offset == header.limit()) {
            return UnparsedTail.NONE;
        }
        List<Integer> words =
                IntStream.range(nextWord, wordCount).mapToObj(this::word).toList();
        return new UnparsedTail(words, offset, Bytes.from(header, offset));
    }

    private int word(int index) {
        return Bytes.i32le(header, PresenceBits.FIRST_WORD_OFFSET + Integer.BYTES * index);
    }

    private int take(int alignment, int size, String what) throws FormatException {
        int at = Bytes.align(offset, alignment);
        offset = at + size;
        Bytes.require(header, offset, what);
        return at;
    }
}

package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;

/** One namespace of a {@link RadiotapBuilder}. */
sealed interface NamespaceBuilder {
    /** Its presence words, without the bits that announce the next word. */
    int[] words();

    /** Where its data ends, if the data before it ends at {@code offset}. */
    int end(int offset);

    /** Appends its data to a header that began at index {@code start}. */
    void writeTo(ByteBuffer out, int start);

    static NamespaceBuilder of(Namespace namespace) {
        return namespace instanceof StandardNamespace standard
                ? Standard.copyOf(standard)
                : new Vendor((VendorNamespace) namespace);
    }

    /** Steps over the padding, which the builder has written already. */
    static void pad(ByteBuffer out, int start, int alignment) {
        out.position(start + Bytes.align(out.position() - start, alignment));
    }

    private static int[] wordsOf(Namespace namespace) {
        return namespace.presence().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Standard fields, each kept in a slot of its own until their offsets are known. */
    final class Standard implements NamespaceBuilder {
        private final ByteBuffer slots = ByteBuffer.allocate(RadiotapField.BY_BIT.size() * RadiotapField.LARGEST_SIZE);
        private int[] words = new int[1];

        static Standard copyOf(StandardNamespace namespace) {
            Standard copy = new Standard();
            for (RadiotapField field : RadiotapField.BY_BIT) {
                for (int part = 0; namespace.has(field) && part < field.parts(); part++) {
                    copy.set(field, part, namespace.get(field, part).orElseThrow());
                }
            }
            copy.words = wordsOf(namespace);
            return copy;
        }

        void set(RadiotapField field, int part, long value) {
            field.write(slots, slotOf(field), part, value);
            announce(1 << field.bit());
        }

        void announce(int bit) {
            if (words.length == 0) {
                words = new int[1];
            }
            words[0] |= bit;
        }

        void remove(RadiotapField field) {
            if (words.length > 0) {
                words[0] &= ~(1 << field.bit());
            }
        }

        @Override
        public int[] words() {
            return words;
        }

        @Override
        public int end(int offset) {
            int end = offset;
            for (int bits = fields(); bits != 0; bits &= bits - 1) {
                end = Bytes.align(end, lowest(bits).alignment()) + lowest(bits).size();
            }
            return end;
        }

        @Override
        public void writeTo(ByteBuffer out, int start) {
            for (int bits = fields(); bits != 0; bits &= bits - 1) {
                RadiotapField field = lowest(bits);
                pad(out, start, field.alignment());
                Bytes.put(out, slots, slotOf(field), field.size());
            }
        }

        private int fields() {
            return words.length == 0 ? 0 : words[0] & PresenceBits.FIELDS;
        }

        private static RadiotapField lowest(int bits) {
            return RadiotapField.BY_BIT.get(Integer.numberOfTrailingZeros(bits));
        }

        private static int slotOf(RadiotapField field) {
            return field.bit() * RadiotapField.LARGEST_SIZE;
        }
    }

    record Vendor(VendorNamespace namespace) implements NamespaceBuilder {
        @Override
        public int[] words() {
            return wordsOf(namespace);
        }

        @Override
        public int end(int offset) {
            int start = Bytes.align(offset, VendorNamespace.ALIGNMENT);
            return start + VendorNamespace.HEADER_BYTES + namespace.data().remaining();
        }

        @Override
        public void writeTo(ByteBuffer out, int start) {
            pad(out, start, VendorNamespace.ALIGNMENT);
            Bytes.put(out, 3, namespace.oui());
            Bytes.put(out, 1, namespace.subNamespace());
            Bytes.putLe(out, 2, namespace.data().remaining());
            Bytes.put(out, namespace.data());
        }
    }
}

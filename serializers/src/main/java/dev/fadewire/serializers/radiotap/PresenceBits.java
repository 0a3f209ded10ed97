package dev.fadewire.serializers.radiotap;

/** The bits of a radiotap presence word that control parsing. */
final class PresenceBits {
    static final int FIRST_WORD_OFFSET = 4;
    static final int FIELDS = (1 << 28) - 1;
    static final int TLVS = 1 << 28;
    static final int STANDARD_NEXT = 1 << 29;
    static final int VENDOR_NEXT = 1 << 30;
    static final int EXTENDED = 1 << 31;

    /** The bits that belong to the word's own namespace. */
    static final int OWN = FIELDS | TLVS;

    private PresenceBits() {}
}

package dev.fadewire.serializers.radiotap;

/** The bits of the radiotap fields that are sets of flags. */
public final class RadiotapFlags {
    // RadiotapField.FLAGS
    public static final int CONTENTION_FREE = 0x01;
    public static final int SHORT_PREAMBLE = 0x02;
    public static final int WEP = 0x04;
    public static final int FRAGMENTED = 0x08;
    public static final int FCS_AT_END = 0x10;
    public static final int DATA_PAD = 0x20;
    public static final int BAD_FCS = 0x40;
    public static final int SHORT_GUARD_INTERVAL = 0x80;

    // RadiotapField.TX_FLAGS
    public static final int TX_FAILED = 0x01;
    public static final int TX_CTS_TO_SELF = 0x02;
    public static final int TX_RTS_CTS = 0x04;
    public static final int TX_NO_ACK = 0x08;
    public static final int TX_KEEP_SEQUENCE = 0x10;
    public static final int TX_KEEP_ORDER = 0x20;

    // Part 1 of RadiotapField.CHANNEL
    public static final int CHANNEL_CCK = 0x0020;
    public static final int CHANNEL_OFDM = 0x0040;
    public static final int CHANNEL_2GHZ = 0x0080;
    public static final int CHANNEL_5GHZ = 0x0100;

    private RadiotapFlags() {}
}

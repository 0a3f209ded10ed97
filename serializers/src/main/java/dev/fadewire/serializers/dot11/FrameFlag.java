package dev.fadewire.serializers.dot11;

/** The flags in the second byte of the frame control field. */
public enum FrameFlag {
    TO_DS(0x0100),
    FROM_DS(0x0200),
    MORE_FRAGMENTS(0x0400),
    RETRY(0x0800),
    POWER_MANAGEMENT(0x1000),
    MORE_DATA(0x2000),
    PROTECTED(0x4000),
    /** In a management or QoS data frame, this flag announces an HT control field. */
    ORDER(0x8000);

    private final int mask;

    FrameFlag(int mask) {
        this.mask = mask;
    }

    boolean isIn(int frameControl) {
        return (frameControl & mask) != 0;
    }

    int set(int frameControl, boolean on) {
        return on ? frameControl | mask : frameControl & ~mask;
    }
}

package dev.fadewire.analysis.internal.check;

import java.util.Locale;

/** The rules of the MAC that a frame can violate. */
public enum Rule {
    DURATION,
    ACK_EARLY,
    ACK_LATE,
    ACK_ADDRESS,
    DIFS,
    NAV,
    RETRY_BIT,
    RETRY_SEQUENCE,
    FCS_FLAG,
    CARRIER_SENSE;

    /** The rule's name in reports, such as {@code ack-early}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

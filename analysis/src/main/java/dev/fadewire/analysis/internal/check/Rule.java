package dev.fadewire.analysis.internal.check;

import java.util.Locale;

/** What a violation breaks. */
public enum Rule {
    DURATION,
    ACK_EARLY,
    ACK_LATE,
    ACK_ADDRESS,
    DIFS,
    NAV,
    RETRY_BIT,
    RETRY_SEQUENCE,
    FCS_FLAG;

    /** Its name in reports. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

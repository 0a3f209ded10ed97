package dev.fadewire.emulator.internal.phy;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The amendments of 802.11 that users name. */
public enum Standard {
    A(PpduFormat.OFDM, Band.GHZ_5, Band.GHZ_5),
    B(PpduFormat.DSSS, Band.GHZ_2_4, Band.GHZ_2_4),
    G(PpduFormat.OFDM, Band.GHZ_2_4, Band.GHZ_2_4),
    N(PpduFormat.HT, Band.GHZ_2_4, Band.GHZ_5),
    AC(PpduFormat.VHT, Band.GHZ_5, Band.GHZ_5),
    AX(PpduFormat.HE, Band.GHZ_2_4, Band.GHZ_6);

    private final PpduFormat format;
    private final Band lowest;
    private final Band highest;

    Standard(PpduFormat format, Band lowest, Band highest) {
        this.format = format;
        this.lowest = lowest;
        this.highest = highest;
    }

    public PpduFormat format() {
        return format;
    }

    public Set<Band> bands() {
        return EnumSet.range(lowest, highest);
    }

    /** Channel 1 or 36. */
    public double usualHertz() {
        return highest == Band.GHZ_2_4 ? 2412e6 : 5180e6;
    }

    /** Those of its rates that go by their Mbit/s. 802.11g has 802.11b's too. */
    public List<PhyRate> namedRates() {
        return PhyRate.OF_802_11G.stream()
                .filter(rate -> this == G || rate.format() == format)
                .toList();
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return "802.11" + key();
    }
}

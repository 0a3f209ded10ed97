package dev.fadewire.emulator.internal.frame;

import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.PpduFormat;
import org.jspecify.annotations.Nullable;

/**
 * How the sender's own radio would send a frame, as its radiotap header or its simulator says. What it does not say is NaN.
 *
 * @param rate the rate, if there is a model for it
 * @param mbit the rate, whatever it is
 */
public record TxVector(@Nullable PhyRate rate, double mbit, boolean shortPreamble, double hertz, double powerDbm) {
    public static final TxVector NONE = new TxVector(null, Double.NaN, false, Double.NaN, Double.NaN);

    /** The band of its frequency, or else of this one. 802.11ac has only 5 GHz. */
    public Band bandOr(double otherHertz) {
        if (Double.isNaN(hertz)) {
            return rate != null && rate.format() == PpduFormat.VHT ? Band.GHZ_5 : Band.of(otherHertz);
        }
        return Band.of(hertz);
    }
}

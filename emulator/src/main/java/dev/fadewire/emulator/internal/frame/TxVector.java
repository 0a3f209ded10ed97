package dev.fadewire.emulator.internal.frame;

import dev.fadewire.emulator.internal.phy.PhyRate;
import org.jspecify.annotations.Nullable;

/**
 * How the sender's own radio would send a frame, as its radiotap header or its simulator says. What it does not say is NaN.
 *
 * @param rate the rate, if it is one of 802.11g
 * @param mbit the rate, whatever it is
 */
public record TxVector(@Nullable PhyRate rate, double mbit, boolean shortPreamble, double hertz, double powerDbm) {
    public static final TxVector NONE = new TxVector(null, Double.NaN, false, Double.NaN, Double.NaN);
}

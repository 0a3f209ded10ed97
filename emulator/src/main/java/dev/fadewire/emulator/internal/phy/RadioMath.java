package dev.fadewire.emulator.internal.phy;

import org.apache.commons.math3.special.Erf;

/** Conversions and constants that every radio model needs. */
public final class RadioMath {
    public static final double LIGHT_METRES_PER_SECOND = 299_792_458;

    /** In a 20 MHz channel (Cocorada 2008). */
    public static final double THERMAL_NOISE_DBM = -101.7;

    private RadioMath() {}

    public static double linear(double decibels) {
        return Math.pow(10, decibels / 10);
    }

    public static double decibels(double ratio) {
        return 10 * Math.log10(ratio);
    }

    /** The Gaussian tail. */
    public static double q(double x) {
        return Erf.erfc(x / Math.sqrt(2)) / 2;
    }

    /** Friis's loss, with the exponent settable beyond the first metre. It is never a gain. */
    public static double pathLossDb(double metres, double hertz, double exponent) {
        double firstMetreDb = 20 * Math.log10(4 * Math.PI * hertz / LIGHT_METRES_PER_SECOND);
        return Math.max(0, firstMetreDb + 10 * exponent * Math.log10(metres));
    }
}

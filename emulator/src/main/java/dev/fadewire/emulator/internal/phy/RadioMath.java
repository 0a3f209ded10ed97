package dev.fadewire.emulator.internal.phy;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/** Conversions and constants that every radio model needs. */
public final class RadioMath {
    public static final double LIGHT_METRES_PER_SECOND = 299_792_458;

    /** In a 20 MHz channel (Cocorada 2008). */
    public static final double THERMAL_NOISE_DBM = -101.7;

    /** The same at 290 K, as ns-3 has it. */
    public static final double STANDARD_NOISE_DBM = decibels(1.380649e-23 * 290 * 20e6) + 30;

    public static final double DOUBLING_DB = decibels(2);

    private RadioMath() {}

    /** How often 20 MHz is doubled to give this width. */
    public static int doublingsOf(int widthMhz) {
        return Integer.numberOfTrailingZeros(widthMhz) - 2;
    }

    public static double linear(double decibels) {
        return Math.pow(10, decibels / 10);
    }

    public static double decibels(double ratio) {
        return 10 * Math.log10(ratio);
    }

    /** Where a function that falls passes 0, by bisection. */
    public static double crossing(DoubleUnaryOperator falling, double from, double to) {
        double low = from;
        double high = to;
        while (high - low > 1e-6) {
            double middle = (low + high) / 2;
            if (falling.applyAsDouble(middle) > 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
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

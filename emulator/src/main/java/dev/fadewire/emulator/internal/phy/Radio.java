package dev.fadewire.emulator.internal.phy;

import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Units;
import org.apache.commons.math3.special.Erf;

/** Conversions and constants that every radio model needs. */
public final class Radio {
    public static final double LIGHT_METRES_PER_SECOND = 299_792_458;

    /** In a 20 MHz channel (Cocorada 2008). */
    static final double THERMAL_NOISE_DBM = -101.7;

    private Radio() {}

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

    /** A channel of the 2.4 GHz band, by its number or its frequency. */
    public static double channelHertz(String text) {
        if (text.matches("\\d{1,2}")) {
            long number = Units.count(text, 1, 14);
            return number == 14 ? 2484e6 : 2407e6 + 5e6 * (double) number;
        }
        double hertz = Units.hertz(text);
        if (hertz < 2400e6 || hertz > 2500e6) {
            throw new InputException("802.11g has no channel at " + text + ". Give 1 to 14, or 2400MHz to 2500MHz.");
        }
        return hertz;
    }

    /** Friis's loss, with the exponent settable beyond the first metre. It is never a gain. */
    public static double pathLossDb(double metres, double hertz, double exponent) {
        double firstMetreDb = 20 * Math.log10(4 * Math.PI * hertz / LIGHT_METRES_PER_SECOND);
        return Math.max(0, firstMetreDb + 10 * exponent * Math.log10(metres));
    }
}

package dev.fadewire.emulator;

import dev.fadewire.emulator.internal.Decimals;

/** How fast frames are sent. */
public record DataRate(long bitsPerSecond) {
    /** The rate must be above 0. */
    public DataRate {
        if (bitsPerSecond <= 0) {
            throw new IllegalArgumentException("the rate is " + bitsPerSecond + " bit/s. Give one above 0.");
        }
    }

    /** A rate in kbit/s, where a kbit is 1000 bits. */
    public static DataRate ofKbit(double kbit) {
        return new DataRate(Math.round(kbit * 1e3));
    }

    /** A rate in Mbit/s. */
    public static DataRate ofMbit(double mbit) {
        return new DataRate(Math.round(mbit * 1e6));
    }

    /** As on the command line, such as {@code 5.5mbit}. */
    @Override
    public String toString() {
        return Decimals.plain((double) bitsPerSecond / 1e6) + "mbit";
    }
}

package dev.fadewire.serializers.radiotap;

import java.util.OptionalDouble;

/**
 * Computes the data rates of the HT, VHT and HE PHYs, as the data bits in a symbol divided by the symbol's duration.
 */
final class DataRates {
    /** Data bits on one subcarrier of one stream, by MCS. */
    private static final double[] BITS = {0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 20.0 / 3, 7.5, 25.0 / 3};

    /** Data bits on one subcarrier of all streams together, for HT MCS 33 to 76, whose streams differ in modulation. */
    private static final double[] UNEQUAL_BITS = {
        3,
        4,
        5,
        4.5,
        6,
        7.5, // two streams
        4,
        5,
        5,
        6,
        7,
        7,
        8,
        6,
        7.5,
        7.5,
        9,
        10.5,
        10.5,
        12, // three
        5,
        6,
        7,
        6,
        7,
        8,
        9,
        8,
        9,
        10,
        10,
        11,
        7.5,
        9,
        10.5,
        9,
        10.5,
        12,
        13.5,
        12,
        13.5,
        15,
        15,
        16.5 // four
    };

    /** Data subcarriers by the VHT field's bandwidth code, which also names the sidebands of wider channels. */
    private static final int[] VHT_SUBCARRIERS = {
        52, 108, 52, 52, 234, 108, 108, 52, 52, 52, 52, 468, 234, 234, 108, 108, 108, 108, 52, 52, 52, 52, 52, 52, 52,
        52
    };

    /** Data subcarriers by the HE field's code for a bandwidth or a resource unit. */
    private static final int[] HE_SUBCARRIERS = {234, 468, 980, 1960, 24, 48, 102, 234, 468, 980, 1960};

    private DataRates() {}

    static OptionalDouble of(Radiotap header) {
        double mbit = Double.NaN;
        if (header.has(RadiotapField.HE)) {
            mbit = he(header);
        } else if (header.has(RadiotapField.VHT)) {
            mbit = vht(header);
        } else if (header.has(RadiotapField.MCS)) {
            mbit = ht(header);
        }
        if (Double.isNaN(mbit) && header.has(RadiotapField.RATE)) {
            mbit = legacy(part(header, RadiotapField.RATE, 0));
        }
        return Double.isNaN(mbit) ? OptionalDouble.empty() : OptionalDouble.of(mbit);
    }

    private static double legacy(int halfMbits) {
        boolean isBsdMcsIndex = halfMbits >= 0x80 && halfMbits <= 0x8f;
        return isBsdMcsIndex ? Double.NaN : halfMbits / 2.0;
    }

    private static double ht(Radiotap header) {
        int widthIndexAndGuard = 0x07;
        int flags = part(header, RadiotapField.MCS, 1);
        int mcs = part(header, RadiotapField.MCS, 2);
        if ((part(header, RadiotapField.MCS, 0) & widthIndexAndGuard) != widthIndexAndGuard || mcs > 76) {
            return Double.NaN;
        }
        double symbolMicros = symbolMicros(flags);
        if (mcs == 32) {
            return 48 * BITS[0] / symbolMicros; // one stream, duplicated in both halves of 40 MHz
        }
        int streams = mcs / 8 + 1;
        double bits = mcs < 32 ? BITS[mcs % 8] * streams : UNEQUAL_BITS[mcs - 33];
        return ((flags & 0x03) == 1 ? 108 : 52) * bits / symbolMicros;
    }

    private static double vht(Radiotap header) {
        int widthAndGuard = 0x44;
        int width = part(header, RadiotapField.VHT, 2) & 0x1f;
        if ((part(header, RadiotapField.VHT, 0) & widthAndGuard) != widthAndGuard || width >= VHT_SUBCARRIERS.length) {
            return Double.NaN;
        }
        for (int user = 0; user < 4; user++) {
            int mcsAndStreams = part(header, RadiotapField.VHT, 3 + user);
            int mcs = mcsAndStreams >> 4;
            int streams = mcsAndStreams & 0x0f;
            if (streams != 0 && mcs < BITS.length) {
                return VHT_SUBCARRIERS[width] * BITS[mcs] * streams / symbolMicros(part(header, RadiotapField.VHT, 1));
            }
        }
        return Double.NaN;
    }

    private static double he(Radiotap header) {
        int mcsAndWidth = 0x4020;
        int known = part(header, RadiotapField.HE, 0);
        boolean guardKnown = (part(header, RadiotapField.HE, 1) & 0x0002) != 0;
        int coding = part(header, RadiotapField.HE, 2);
        int mcs = coding >> 8 & 0x0f;
        int width = part(header, RadiotapField.HE, 4) & 0x0f;
        int guard = part(header, RadiotapField.HE, 4) >> 4 & 0x03;
        if ((known & mcsAndWidth) != mcsAndWidth
                || !guardKnown
                || mcs >= BITS.length
                || width >= HE_SUBCARRIERS.length
                || guard == 3) {
            return Double.NaN;
        }
        boolean dualCarrier = (known & 0x0040) != 0 && (coding & 0x1000) != 0;
        boolean spaceTimeCoded = (known & 0x0200) != 0 && (coding & 0x8000) != 0;
        int spaceTimeStreams = part(header, RadiotapField.HE, 5) & 0x0f;
        if (spaceTimeStreams == 0) {
            return Double.NaN; // which stands for unknown
        }
        int streams = Math.max(1, spaceTimeCoded ? spaceTimeStreams / 2 : spaceTimeStreams);
        return HE_SUBCARRIERS[width] * BITS[mcs] * streams / (dualCarrier ? 2 : 1) / (12.8 + 0.8 * (1 << guard));
    }

    /** The MCS and VHT fields keep the short guard interval in the same bit of their flags. */
    private static double symbolMicros(int flags) {
        return (flags & 0x04) != 0 ? 3.6 : 4.0;
    }

    private static int part(Radiotap header, RadiotapField field, int part) {
        return (int) header.get(field, part).orElseThrow();
    }
}

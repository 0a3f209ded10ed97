package dev.fadewire.emulator.internal.phy;

import org.apache.commons.math3.util.CombinatoricsUtils;

/** The OFDM error model of Cocorada 2008: a union bound on hard-decision Viterbi decoding. SNR is linear. */
final class UnionBound {
    private static final double BANDWIDTH_MHZ = 20;

    private UnionBound() {}

    /** Equation 4, with its first five terms. As a bound, it may pass 1. */
    static double ber(Mcs mcs, SymbolFading fading, double snr) {
        double p = Math.min(0.5, rawBer(mcs.modulation, fading, snr * BANDWIDTH_MHZ / (mcs.referenceKbit() / 1e3)));
        return switch (mcs.code) {
            case ONE_HALF -> sum(p, 10, 2, 11, 38, 193, 1331, 7275);
            case TWO_THIRDS -> sum(p, 6, 1, 1, 16, 48, 158, 642);
            case THREE_QUARTERS -> sum(p, 5, 1, 8, 31, 160, 892, 4512);
            case NONE, FIVE_SIXTHS -> throw new IllegalArgumentException(mcs + " has no such code");
        };
    }

    /** Equations 1 and 2, from the SNR for each bit. */
    private static double rawBer(Modulation modulation, SymbolFading fading, double y) {
        return switch (modulation) {
            case QAM_16 -> 3.0 / 4 * fading.tail(4 * y / 5) + fading.tail(36 * y / 5) / 2;
            case QAM_64 -> 7.0 / 12 * fading.tail(2 * y / 7) + fading.tail(18 * y / 7) / 2;
            default -> fading.tail(2 * y);
        };
    }

    private static double sum(double p, int freeDistance, int step, int... pathsAtDistance) {
        double sum = 0;
        for (int i = 0; i < pathsAtDistance.length; i++) {
            sum += pathsAtDistance[i] * wrongPath(p, freeDistance + i * step);
        }
        return sum;
    }

    /** Equations 5 and 6: more than half of d bits are wrong, or exactly half are and the decoder guesses wrong. */
    private static double wrongPath(double p, int d) {
        double sum = 0;
        for (int wrong = (d + 1) / 2; wrong <= d; wrong++) {
            double ways = CombinatoricsUtils.binomialCoefficientDouble(d, wrong);
            sum += (2 * wrong == d ? 0.5 : 1) * ways * Math.pow(p, wrong) * Math.pow(1 - p, d - wrong);
        }
        return sum;
    }
}

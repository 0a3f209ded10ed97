package dev.fadewire.emulator.internal.phy;

/** The OFDM error model that ns-3 calls NIST: a Chernoff bound on the decoder's bit errors. SNR is linear. */
final class Nist {
    private Nist() {}

    /** This is an upper bound, so it may exceed 1. */
    static double ber(Mcs mcs, SymbolFading fading, double snr) {
        double p = rawBer(mcs.modulation, fading, snr);
        double z = Math.sqrt(4 * p * (1 - p));
        return switch (mcs.code) {
            case ONE_HALF -> sum(z, 10, 2, 36, 211, 1404, 11633, 77433, 502690, 3322763, 21292910, 134365911) / 2;
            case TWO_THIRDS -> sum(z, 6, 1, 3, 70, 285, 1276, 6160, 27128, 117019, 498860, 2103891, 8784123) / 4;
            case THREE_QUARTERS ->
                sum(z, 5, 1, 42, 201, 1492, 10469, 62935, 379644, 2253373, 13073811, 75152755, 428005675) / 6;
            case FIVE_SIXTHS ->
                sum(z, 4, 1, 92, 528, 8694, 79453, 792114, 7375573, 67884974, 610875423, 5427275376.0, 47664215639.0)
                        / 10;
            case NONE -> throw new IllegalArgumentException(mcs + " has no such code");
        };
    }

    private static double rawBer(Modulation modulation, SymbolFading fading, double snr) {
        return switch (modulation) {
            case QPSK -> fading.tail(snr);
            case QAM_16 -> 3.0 / 4 * fading.tail(snr / 5);
            case QAM_64 -> 7.0 / 12 * fading.tail(snr / 21);
            case QAM_256 -> 15.0 / 32 * fading.tail(snr / 85);
            case QAM_1024 -> 31.0 / 80 * fading.tail(snr / 341);
            default -> fading.tail(2 * snr);
        };
    }

    private static double sum(double z, int freeDistance, int step, double... bitErrorsAtDistance) {
        double sum = 0;
        for (int i = 0; i < bitErrorsAtDistance.length; i++) {
            sum += bitErrorsAtDistance[i] * Math.pow(z, freeDistance + i * step);
        }
        return sum;
    }
}

package dev.fadewire.emulator.internal.phy;

/** Error rates of the 802.11b rates, which spread over 22 MHz. SNR is linear. */
final class Dsss {
    private static final double BANDWIDTH_MHZ = 22;

    private Dsss() {}

    /** For CCK this is an upper bound, so it may exceed 1. */
    static double ber(Mcs mcs, SymbolFading fading, double snr) {
        double perBit = snr * BANDWIDTH_MHZ / (mcs.referenceKbit() / 1e3);
        return switch (mcs.modulation) {
            case DBPSK -> fading.decay(perBit) / 2;
            case DQPSK -> fading.tail(2 * (2 - Math.sqrt(2)) * perBit);
            default -> wrongCodeword(fading, 2 * perBit) / 4;
        };
    }

    /**
     * Four CCK bits are one of 16 biorthogonal codewords: 14 others are orthogonal to the right one, and one is its
     * opposite. As in ns-3, a codeword has half the energy of its bits, for the loss of differential detection.
     */
    private static double wrongCodeword(SymbolFading fading, double perCodeword) {
        return 14 * fading.tail(perCodeword) + fading.tail(2 * perCodeword);
    }
}

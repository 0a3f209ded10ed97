package dev.fadewire.emulator.internal.phy;

/**
 * The OFDM error model that ns-3 uses by default: results of link simulations in white noise (Patidar et al.
 * 2017). The points were read off ns-3 3.37's TableBasedErrorRateModel. Between and beyond them, the logarithm
 * of the errors in a frame is taken to be straight.
 */
final class ErrorTable {
    private static final int BITS = 8 * 1458;
    private static final double[] LOSSES = {0.9, 0.5, 0.1, 0.01};

    /** For each MCS index, the SNRs in dB at which those shares of frames of that length are lost. */
    private static final double[][] BCC = {
        {-0.23, 0.31, 0.93, 1.57},
        {2.74, 3.30, 3.95, 4.60},
        {5.21, 5.79, 6.44, 7.12},
        {8.31, 8.92, 9.71, 10.48},
        {11.54, 12.03, 12.81, 13.56},
        {15.59, 16.23, 17.05, 17.99},
        {16.92, 17.53, 18.38, 19.31},
        {18.17, 18.80, 19.64, 20.51},
        {22.08, 22.77, 23.71, 24.77},
        {23.60, 24.26, 25.15, 26.16}
    };

    private static final double[][] LDPC = {
        {-1.19, -0.93, -0.62, -0.29},
        {1.81, 2.08, 2.40, 2.72},
        {4.32, 4.57, 4.86, 5.15},
        {7.28, 7.56, 7.92, 8.25},
        {10.34, 10.62, 10.94, 11.23},
        {14.52, 14.78, 15.13, 15.48},
        {15.84, 16.15, 16.49, 16.87},
        {17.34, 17.65, 18.00, 18.43},
        {21.00, 21.30, 21.68, 22.05},
        {22.79, 23.10, 23.49, 23.93},
        {26.05, 26.39, 26.80, 27.24},
        {28.07, 28.44, 28.90, 29.34}
    };

    private ErrorTable() {}

    /** The errors for each bit, which may exceed 1 at a low SNR. */
    static double ber(Mcs mcs, boolean isLdpc, double snrDb) {
        if (mcs == Mcs.BPSK_3_4) {
            return ber(
                    Mcs.QPSK_3_4,
                    isLdpc,
                    snrDb + RadioMath.decibels(2)); // QPSK is BPSK twice, each with half the power
        }
        double[] snrsDb = (isLdpc ? LDPC : BCC)[PpduFormat.HE.schemes().indexOf(mcs)];
        int point = snrDb < snrsDb[1] ? 0 : snrDb < snrsDb[2] ? 1 : 2;
        double share = (snrDb - snrsDb[point]) / (snrsDb[point + 1] - snrsDb[point]);
        return errorsAt(point) * Math.pow(errorsAt(point + 1) / errorsAt(point), share) / BITS;
    }

    private static double errorsAt(int point) {
        return -Math.log1p(-LOSSES[point]);
    }
}

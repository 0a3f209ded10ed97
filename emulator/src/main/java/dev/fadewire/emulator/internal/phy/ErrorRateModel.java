package dev.fadewire.emulator.internal.phy;

/** The two models that turn an SNR into a bit error rate. They differ only for the OFDM rates. */
public enum ErrorRateModel {
    UNION_BOUND,
    NIST;

    /** The bit error rate after decoding, from the formulas. For each frame, ask a {@link BerTable} instead. */
    public double ber(PhyRate rate, Fading fading, double snrDb) {
        return Math.min(1, bound(rate, fading, snrDb));
    }

    /** Not cut at 1, and so smooth enough to interpolate. */
    double bound(PhyRate rate, Fading fading, double snrDb) {
        double snr = RadioMath.linear(snrDb);
        if (!rate.isOfdm()) {
            return Dsss.ber(rate, fading, snr);
        }
        return this == NIST ? Nist.ber(rate, fading, snr) : UnionBound.ber(rate, fading, snr);
    }
}

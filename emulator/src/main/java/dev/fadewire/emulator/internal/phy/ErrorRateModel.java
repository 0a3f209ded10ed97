package dev.fadewire.emulator.internal.phy;

/** The models that turn an SNR into a bit error rate. They differ only for the OFDM rates. */
public enum ErrorRateModel {
    UNION_BOUND,
    NIST,
    TABLE;

    /** The bit error rate after decoding, from the formulas. For each frame, ask a {@link BerTable} instead. */
    public double ber(PhyRate rate, SymbolFading fading, double snrDb) {
        return Math.min(1, coveringOf(rate, fading).bound(rate.mcs(), rate.isLdpc(), fading, snrDb));
    }

    /** The model that stands in for this one: the union bound knows only 802.11g's rates, and the table only white noise. */
    ErrorRateModel coveringOf(PhyRate rate, SymbolFading fading) {
        if (this == NIST || (this == UNION_BOUND && !rate.format().hasMcsIndex())) {
            return this;
        }
        return fading == SymbolFading.NONE ? TABLE : NIST;
    }

    /** Not cut at 1, and so smooth enough to interpolate. */
    double bound(Mcs mcs, boolean isLdpc, SymbolFading fading, double snrDb) {
        double snr = RadioMath.linear(snrDb);
        if (mcs.code == CodeRate.NONE) {
            return Dsss.ber(mcs, fading, snr);
        }
        return switch (this) {
            case UNION_BOUND -> UnionBound.ber(mcs, fading, snr);
            case NIST -> Nist.ber(mcs, fading, snr);
            case TABLE -> ErrorTable.ber(mcs, isLdpc, snrDb);
        };
    }
}

package dev.fadewire.emulator.internal.phy;

/** What the signal's strength does from symbol to symbol. */
public enum SymbolFading {
    /** It stays at its mean: white Gaussian noise alone. */
    NONE {
        @Override
        double tail(double snr) {
            return RadioMath.q(Math.sqrt(snr));
        }

        @Override
        double decay(double snr) {
            return Math.exp(-snr);
        }
    },
    /** It is drawn anew for each symbol. */
    RAYLEIGH {
        /** (1 - root) / 2, in a form that does not cancel at a high SNR. */
        @Override
        double tail(double snr) {
            return 1 / ((2 + snr) * (1 + Math.sqrt(snr / (2 + snr))));
        }

        @Override
        double decay(double snr) {
            return 1 / (1 + snr);
        }
    };

    /** The mean of Q(sqrt(x)), where x has this linear mean. */
    abstract double tail(double snr);

    /** The mean of exp(-x), where x has this linear mean. */
    abstract double decay(double snr);
}

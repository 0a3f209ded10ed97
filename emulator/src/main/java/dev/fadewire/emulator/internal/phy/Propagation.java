package dev.fadewire.emulator.internal.phy;

import dev.fadewire.emulator.internal.random.Distribution;

/**
 * The log-distance path loss model: Friis's loss over the first metre, and the exponent beyond it.
 *
 * @param exponent infinite where only listed paths carry a signal
 * @param shadowingDb the deviation of a normal loss that each pair of stations draws
 * @param decorrelationMetres how far stations move until that draw is mostly a new one; NaN if it stays
 * @param stepMetres how far a station may move before its paths are worked out again
 */
public record Propagation(double exponent, double shadowingDb, double decorrelationMetres, double stepMetres) {
    /** Between what is measured in offices and in streets. */
    private static final double USUAL_DECORRELATION_METRES = 10;

    public boolean shadowingChanges() {
        return shadowingDb > 0 && !Double.isNaN(decorrelationMetres);
    }

    /** The same, but with shadowing that changes with the place even if no distance was given for that. */
    public Propagation withChangingShadows() {
        return Double.isNaN(decorrelationMetres)
                ? new Propagation(exponent, shadowingDb, USUAL_DECORRELATION_METRES, stepMetres)
                : this;
    }

    /** Stations closer than a metre count as a metre apart. The share, from 0 to 1, is the pair's draw. */
    public double lossDb(double metres, double hertz, double share) {
        if (Double.isInfinite(exponent)) {
            return exponent;
        }
        double shadowDb = shadowingDb == 0
                ? 0
                : shadowingDb * Distribution.of(Distribution.Shape.NORMAL).quantile(share);
        return Math.max(0, RadioMath.pathLossDb(Math.max(1, metres), hertz, exponent) + shadowDb);
    }

    /** No pair that is further apart loses less than this. */
    public double rangeMetres(double lossDb, double hertz) {
        return Math.pow(
                10,
                (lossDb
                                + (shadowingDb == 0
                                        ? 0
                                        : Distribution.of(Distribution.Shape.NORMAL)
                                                        .reach()
                                                * shadowingDb)
                                - RadioMath.pathLossDb(1, hertz, 2))
                        / (10 * exponent));
    }
}

package dev.fadewire.emulator.internal.phy;

import java.util.function.DoubleUnaryOperator;

/**
 * Flat fading that lasts. Rayleigh's has a K of 0 and an m of 1, Rice's a larger K, and Nakagami's another m.
 *
 * @param k the power of the line of sight over that of all other paths, as a ratio
 * @param dopplerHertz NaN if a speed was given, or none
 * @param metresPerSecond NaN if a Doppler frequency was given, or none
 */
public record Fading(double k, double m, double dopplerHertz, double metresPerSecond) {
    private static final double STEP_DB = 0.02;

    /** Whether it takes its speed from the stations. */
    public boolean followsStations() {
        return Double.isNaN(dopplerHertz) && Double.isNaN(metresPerSecond);
    }

    /** The highest Doppler shift on this carrier, or NaN if it follows the stations. */
    public double dopplerHertzAt(double hertz) {
        return Double.isNaN(dopplerHertz) ? metresPerSecond * hertz / RadioMath.LIGHT_METRES_PER_SECOND : dopplerHertz;
    }

    /** The mean of a function of the gain in dB. */
    public double mean(DoubleUnaryOperator ofGainDb) {
        double sum = 0;
        double weights = 0;
        for (int step = (int) (-80 / Math.min(1, m) / STEP_DB); step < 20 / STEP_DB; step++) {
            double gain = RadioMath.linear(step * STEP_DB);
            double weight = gain * density(gain);
            sum += weight == 0 ? 0 : weight * ofGainDb.applyAsDouble(step * STEP_DB);
            weights += weight;
        }
        return sum / weights;
    }

    /** Of the power gain, up to a constant factor. */
    private double density(double gain) {
        if (k == 0) {
            return Math.exp((m - 1) * Math.log(gain) - m * (gain - 1));
        }
        double z = 2 * Math.sqrt(k * (k + 1) * gain);
        return Math.exp(z - k - (k + 1) * gain) * scaledBesselI0(z);
    }

    /** I0(z) / exp(z), by its power series or, for a large z, its asymptotic one. */
    private static double scaledBesselI0(double z) {
        if (z > 50) {
            return (1 + 1 / (8 * z) + 9 / (128 * z * z)) / Math.sqrt(2 * Math.PI * z);
        }
        double sum = 0;
        double term = 1;
        for (int i = 1; term > 1e-16 * sum; i++) {
            sum += term;
            term *= z * z / (4.0 * i * i);
        }
        return sum * Math.exp(-z);
    }
}

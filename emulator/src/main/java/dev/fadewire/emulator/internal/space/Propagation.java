package dev.fadewire.emulator.internal.space;

import dev.fadewire.emulator.internal.phy.Radio;
import dev.fadewire.emulator.internal.random.Spread;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.Map;
import java.util.function.Supplier;

/**
 * How a signal weakens on its way: Friis's loss over the first metre, and the exponent beyond it.
 *
 * @param exponent infinite where only listed paths carry a signal
 * @param shadowingDb the deviation of a normal loss that each pair of stations draws once
 * @param stepMetres how far a station may move before its paths are worked out again
 */
public record Propagation(double exponent, double shadowingDb, double stepMetres) {
    public static Propagation parse(String text) {
        Spec spec = Spec.parse(text);
        Map<String, Supplier<Double>> exponents = Map.of(
                "friis", () -> exponent(spec.allow("exponent", "step"), 2),
                "log-distance", () -> exponent(spec.allow("exponent", "shadowing", "step"), 3),
                "matrix", () -> exponent(spec.allow(), Double.POSITIVE_INFINITY));
        return new Propagation(
                Choices.pick("model", spec.name(), exponents).get(),
                Math.abs(spec.get("shadowing", Units::decibels).orElse(0.0)),
                spec.get("step", Units::metres).orElse(0.1));
    }

    /** Stations closer than a metre count as a metre apart. The share, from 0 to 1, is the pair's draw. */
    public double lossDb(double metres, double hertz, double share) {
        if (Double.isInfinite(exponent)) {
            return exponent;
        }
        double shadowDb = shadowingDb == 0 ? 0 : shadowingDb * Spread.normal().quantile(share);
        return Math.max(0, Radio.pathLossDb(Math.max(1, metres), hertz, exponent) + shadowDb);
    }

    /** No pair that is further apart loses less than this. */
    public double rangeMetres(double lossDb, double hertz) {
        return Math.pow(
                10,
                (lossDb
                                + (shadowingDb == 0 ? 0 : Spread.normal().reach() * shadowingDb)
                                - Radio.pathLossDb(1, hertz, 2))
                        / (10 * exponent));
    }

    private static double exponent(Spec spec, double otherwise) {
        return spec.get("exponent", text -> Units.number(text, 1, 10)).orElse(otherwise);
    }
}

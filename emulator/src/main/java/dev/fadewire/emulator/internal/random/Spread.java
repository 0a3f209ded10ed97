package dev.fadewire.emulator.internal.random;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.Spec;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/** The shapes of jitter. All have the mean 0; the uniform one reaches 1, and the others have the deviation 1 and reach 4. */
public enum Spread {
    UNIFORM,
    NORMAL,
    PARETO,
    PARETONORMAL;

    private static final int STEPS = 1 << 12;
    private static final double CUT = 4;
    private static final Map<Spread, double[]> TABLES = new ConcurrentHashMap<>();

    /** From the key {@code distribution}. The table is made now, and not at the first frame. */
    public static Spread of(Spec spec) {
        Map<String, Spread> names =
                Map.of("uniform", UNIFORM, "normal", NORMAL, "pareto", PARETO, "paretonormal", PARETONORMAL);
        Spread spread = spec.get("distribution", word -> Choices.pick("distribution", word, names))
                .orElse(UNIFORM);
        spread.quantile(0.5);
        return spread;
    }

    public double reach() {
        return this == UNIFORM ? 1 : CUT;
    }

    /** The value below which this share of all lies. */
    public double quantile(double share) {
        return this == UNIFORM ? 2 * share - 1 : table()[(int) (share * STEPS)];
    }

    private double[] table() {
        return TABLES.computeIfAbsent(this, Spread::tabulate);
    }

    /** Cutting moves the mean and the deviation, and mending those moves the cut, so both are done in turn. */
    private double[] tabulate() {
        double[] table = IntStream.range(0, STEPS)
                .mapToDouble(step -> shape((step + 0.5) / STEPS))
                .toArray();
        for (int round = 0; round < 20; round++) {
            table = Arrays.stream(StatUtils.normalize(table))
                    .map(value -> Math.max(-CUT, Math.min(CUT, value)))
                    .toArray();
        }
        return table;
    }

    /** As in netem: Pareto's exponent is 3, and the mixture is a quarter normal. */
    private double shape(double share) {
        double normal = Math.sqrt(2) * Erf.erfInv(2 * share - 1);
        double pareto = (1 / Math.cbrt(1 - share) - 1.5) * 4 / 3;
        return this == NORMAL ? normal : this == PARETO ? pareto : (normal + 3 * pareto) / 4;
    }
}

package dev.fadewire.emulator.internal.random;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The shapes of jitter. The built-in ones have the mean 0; the uniform one reaches 1, and the others have the deviation 1 and
 * reach 4. Any other is one of netem's tables, as tc finds it on this machine. Immutable.
 */
public final class Distribution {
    public static final Distribution UNIFORM = new Distribution(new double[0]);

    private static final int STEPS = 1 << 12;
    private static final double CUT = 4;

    private static final Map<Shape, Distribution> TABULATED = new ConcurrentHashMap<>();

    /** The shapes that netem has tables for. */
    public enum Shape {
        NORMAL,
        PARETO,
        PARETONORMAL
    }

    /** The quantiles at even steps. */
    private final double[] table;

    private Distribution(double[] table) {
        this.table = table;
    }

    /** The table is computed at the first call, so that no frame has to wait for it. */
    public static Distribution of(Shape shape) {
        return TABULATED.computeIfAbsent(shape, Distribution::tabulate);
    }

    /** From quantiles at even steps, in rising order. */
    public static Distribution ofQuantiles(double[] quantiles) {
        return new Distribution(quantiles);
    }

    public double reach() {
        return table.length == 0 ? 1 : CUT;
    }

    /** The value below which this share of all lies. */
    public double quantile(double share) {
        return table.length == 0 ? 2 * share - 1 : table[(int) (share * table.length)];
    }

    /** Cutting moves the mean and the deviation, and mending those moves the cut, so both are done in turn. */
    private static Distribution tabulate(Shape shape) {
        double[] table = IntStream.range(0, STEPS)
                .mapToDouble(step -> quantileOf(shape, (step + 0.5) / STEPS))
                .toArray();
        for (int round = 0; round < 20; round++) {
            table = Arrays.stream(StatUtils.normalize(table))
                    .map(value -> Math.max(-CUT, Math.min(CUT, value)))
                    .toArray();
        }
        return new Distribution(table);
    }

    /** As in netem: Pareto's exponent is 3, and the mixture is a quarter normal. */
    private static double quantileOf(Shape shape, double share) {
        double normal = Math.sqrt(2) * Erf.erfInv(2 * share - 1);
        double pareto = (1 / Math.cbrt(1 - share) - 1.5) * 4 / 3;
        return switch (shape) {
            case NORMAL -> normal;
            case PARETO -> pareto;
            case PARETONORMAL -> (normal + 3 * pareto) / 4;
        };
    }
}

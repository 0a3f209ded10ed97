package dev.fadewire.emulator.internal.random;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A distribution of jitter. The built-in ones have the mean 0. The uniform one lies between -1 and 1; the others have
 * the standard deviation 1 and are clipped at 4. Any other comes from one of netem's tables. Immutable.
 */
public final class Distribution {
    public static final Distribution UNIFORM = new Distribution(new double[0]);

    private static final int STEPS = 1 << 12;
    private static final double MAX_DEVIATIONS = 4;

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
        return table.length == 0 ? 1 : MAX_DEVIATIONS;
    }

    /** The value below which this share of all lies. */
    public double quantile(double share) {
        return table.length == 0 ? 2 * share - 1 : table[(int) (share * table.length)];
    }

    /**
     * Clipping shifts the mean and the deviation, and normalising shifts the extremes, so the two are repeated in turn.
     */
    private static Distribution tabulate(Shape shape) {
        double[] table = IntStream.range(0, STEPS)
                .mapToDouble(step -> quantileOf(shape, (step + 0.5) / STEPS))
                .toArray();
        for (int round = 0; round < 20; round++) {
            table = Arrays.stream(StatUtils.normalize(table))
                    .map(value -> Math.max(-MAX_DEVIATIONS, Math.min(MAX_DEVIATIONS, value)))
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

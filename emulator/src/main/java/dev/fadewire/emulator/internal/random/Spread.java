package dev.fadewire.emulator.internal.random;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The shapes of jitter. The built-in ones have the mean 0; the uniform one reaches 1, and the others have the deviation 1 and
 * reach 4. Any other is one of netem's tables, as tc finds it on this machine. Immutable.
 */
public final class Spread {
    public static final Spread UNIFORM = new Spread(new double[0]);

    private static final int STEPS = 1 << 12;
    private static final double CUT = 4;
    private static final List<String> BUILT_IN = List.of("uniform", "normal", "pareto", "paretonormal");
    private static final Map<String, Spread> TABULATED = new ConcurrentHashMap<>(Map.of("uniform", UNIFORM));

    /** The quantiles at even steps. */
    private final double[] table;

    private Spread(double[] table) {
        this.table = table;
    }

    /** From the key {@code distribution}. The table is made now, and not at the first frame. */
    public static Spread of(Spec spec) {
        return spec.get("distribution", Spread::named).orElse(UNIFORM);
    }

    public static Spread normal() {
        return TABULATED.computeIfAbsent("normal", Spread::tabulate);
    }

    public double reach() {
        return table.length == 0 ? 1 : CUT;
    }

    /** The value below which this share of all lies. */
    public double quantile(double share) {
        return table.length == 0 ? 2 * share - 1 : table[(int) (share * table.length)];
    }

    private static Spread named(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return BUILT_IN.contains(lower)
                ? TABULATED.computeIfAbsent(lower, Spread::tabulate)
                : TABULATED.computeIfAbsent(
                        name,
                        table -> new Spread(NetemTables.read(NetemTables.find(table)
                                .orElseThrow(() -> Choices.unknown("distribution", table, BUILT_IN)))));
    }

    /** Cutting moves the mean and the deviation, and mending those moves the cut, so both are done in turn. */
    private static Spread tabulate(String name) {
        double[] table = IntStream.range(0, STEPS)
                .mapToDouble(step -> shape(name, (step + 0.5) / STEPS))
                .toArray();
        for (int round = 0; round < 20; round++) {
            table = Arrays.stream(StatUtils.normalize(table))
                    .map(value -> Math.max(-CUT, Math.min(CUT, value)))
                    .toArray();
        }
        return new Spread(table);
    }

    /** As in netem: Pareto's exponent is 3, and the mixture is a quarter normal. */
    private static double shape(String name, double share) {
        double normal = Math.sqrt(2) * Erf.erfInv(2 * share - 1);
        double pareto = (1 / Math.cbrt(1 - share) - 1.5) * 4 / 3;
        return name.equals("normal") ? normal : name.equals("pareto") ? pareto : (normal + 3 * pareto) / 4;
    }
}

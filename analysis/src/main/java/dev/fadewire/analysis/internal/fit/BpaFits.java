package dev.fadewire.analysis.internal.fit;

import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Units;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;

/** Fits the two forms of BPA (bursty probability adjustment), each on top of a channel with independent losses. */
final class BpaFits {
    private static final int LEAST_SAMPLES = 30;
    private static final int LONGEST_RUN = 50_000;

    /** Beyond this multiple of its stretch, the erf curve is constant to three digits. */
    private static final double ERF_SATURATION = 3.3;

    private final RunLengths runs;
    private final List<RunLengths.Point> points;
    private final double spacingNanos;
    private final double ttlNanos;

    BpaFits(RunLengths runs, double spacingNanos, double ttlNanos) {
        this.runs = runs;
        this.spacingNanos = spacingNanos;
        this.ttlNanos = ttlNanos;
        points = Stream.of(-1, 1)
                .flatMap(sign -> runs.pooled(sign, LEAST_SAMPLES, LONGEST_RUN).stream())
                .toList();
    }

    /**
     * Fits the table form, which copies the CPDF. The first and last entries stand for all longer runs, which preserves
     * the mean run lengths and the PRR.
     */
    FittedModel discrete() {
        NavigableMap<Integer, Double> table = new TreeMap<>();
        for (RunLengths.Point point : points) {
            boolean isEnd = Math.abs(point.last()) == Integer.MAX_VALUE;
            // If no run of this length ended in the trace, the measured probability would keep the link in that run for
            // ever.
            boolean isAbsorbing = isEnd
                    && point.successes() == (point.first() > 0 ? point.samples() : 0)
                    && runs.prr() > 0
                    && runs.prr() < 1;
            double share =
                    isAbsorbing ? ((double) point.successes() + 0.5) / ((double) point.samples() + 1) : point.share();
            table.put(point.first(), share - runs.prr());
            table.put(isEnd ? point.first() : point.last(), share - runs.prr());
        }
        String shape = table.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + FittedModel.text(entry.getValue()))
                .collect(Collectors.joining(",", "table:", ""));
        return model(Fit.DISCRETE, runs.prr(), Map.of(), shape, Math.max(-table.firstKey(), table.lastKey()));
    }

    /**
     * Fits the erf form by maximum likelihood. The base probability is a third parameter, because the adjustment moves
     * the PRR away from it.
     */
    FittedModel erf() {
        double[] best = MaximumLikelihood.of(
                this::erfLogLikelihood,
                0.1,
                new double[] {runs.prr(), 0, 0},
                new double[] {0.5, 0.3, 0},
                new double[] {0.5, 0.3, 1.5},
                new double[] {0.5, -0.1, 0});
        double scale = scaleOf(best);
        double stretch = stretchOf(best[2]);
        return model(
                Fit.ERF,
                Math.max(0, Math.min(1, best[0])),
                Map.of("scale", scale, "stretch", stretch),
                "erf:scale=" + FittedModel.text(scale) + ",stretch=" + FittedModel.text(stretch),
                ERF_SATURATION * stretch);
    }

    private double erfLogLikelihood(double[] guess) {
        double base = Math.max(0, Math.min(1, guess[0]));
        double sum = 0;
        for (RunLengths.Point point : points) {
            double run =
                    Math.abs(point.last()) == Integer.MAX_VALUE ? point.first() : (point.first() + point.last()) / 2.0;
            double success = Math.max(
                    1e-9,
                    Math.min(1 - 1e-9, base + scaleOf(guess) * Erf.erf(run / (Math.sqrt(2) * stretchOf(guess[2])))));
            sum += (double) point.successes() * Math.log(success)
                    + (double) (point.samples() - point.successes()) * Math.log1p(-success);
        }
        return sum;
    }

    /**
     * The TTL also limits the length of run that a link remembers, so it is raised to cover the longest run that
     * matters.
     */
    private FittedModel model(String name, double base, Map<String, Double> more, String shape, double reach) {
        Map<String, Double> parameters = new TreeMap<>(more);
        parameters.put("loss", 1 - base);
        long ttl = (long) Math.ceil(Math.max(ttlNanos, 2 * Math.max(1, reach) * spacingNanos) / 1e6) * 1_000_000;
        return new FittedModel(
                name,
                parameters,
                Settings.DEFAULTS
                        .with(Setting.CHANNEL, "loss:p=" + FittedModel.text(1 - base))
                        .with(Setting.BPA, shape + ",ttl=" + Units.seconds(ttl)));
    }

    /**
     * Limits the scale, because a success probability of 0 or 1 would keep the link in one run for ever. The margin
     * comes from the trace's longest runs.
     */
    private double scaleOf(double[] guess) {
        double base = Math.max(0, Math.min(1, guess[0]));
        return Math.max(
                -1,
                Math.min(
                        guess[1],
                        Math.max(0, Math.min(base - minRunEndProbability(-1), 1 - base - minRunEndProbability(1)))));
    }

    private double minRunEndProbability(int sign) {
        return points.stream()
                .filter(point -> point.last() == sign * Integer.MAX_VALUE)
                .mapToDouble(point -> 1.0 / (double) (1 + point.samples()))
                .findFirst()
                .orElse(0);
    }

    private static double stretchOf(double logarithm) {
        return Math.max(0.1, Math.min(1000, Math.exp(logarithm)));
    }
}

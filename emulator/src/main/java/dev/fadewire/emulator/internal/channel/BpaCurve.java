package dev.fadewire.emulator.internal.channel;

import java.util.NavigableMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.apache.commons.math3.special.Erf;

/**
 * A bursty probability adjustment (Lertpratchya, Riley and Blough 2014): what a run of n successes, or of -n losses, adds
 * to the next frame's chance of success. Every shape is kept as a table, and is flat beyond it. Immutable.
 */
public final class BpaCurve {
    public static final long DEFAULT_TTL_NANOS = 500_000_000;

    /** From here on, erf is 1 to the last digit of a double. */
    private static final double ERF_IS_ONE = 6;

    private final double[] byRun;
    private final int longestRun;
    private final long ttlNanos;

    private BpaCurve(long ttlNanos, int longestRun, IntToDoubleFunction shape) {
        this.longestRun = longestRun;
        this.ttlNanos = ttlNanos;
        byRun = IntStream.rangeClosed(-longestRun, longestRun)
                .mapToDouble(run -> run == 0 ? 0 : shape.applyAsDouble(run))
                .toArray();
    }

    public static BpaCurve erf(double scale, double stretch, long ttlNanos) {
        double width = Math.sqrt(2) * stretch;
        return new BpaCurve(ttlNanos, (int) Math.ceil(ERF_IS_ONE * width), run -> scale * Erf.erf(run / width));
    }

    public static BpaCurve ideal(double up, double down, long ttlNanos) {
        return new BpaCurve(ttlNanos, 1, run -> run > 0 ? up : -down);
    }

    public static BpaCurve linear(double slope, long ttlNanos) {
        return new BpaCurve(ttlNanos, slope == 0 ? 1 : (int) Math.ceil(1 / Math.abs(slope)), run -> slope * run);
    }

    /** The keys are run lengths, with 0 among them. Those left out lie on a line between their neighbours. */
    public static BpaCurve table(NavigableMap<Integer, Double> points, long ttlNanos) {
        PolynomialSplineFunction line = new LinearInterpolator()
                .interpolate(
                        points.keySet().stream().mapToDouble(run -> run).toArray(),
                        points.values().stream().mapToDouble(value -> value).toArray());
        return new BpaCurve(
                ttlNanos,
                Math.max(-points.firstKey(), points.lastKey()),
                run -> line.value(Math.max(points.firstKey(), Math.min(points.lastKey(), run))));
    }

    double adjustment(int run) {
        return byRun[longestRun + Math.max(-longestRun, Math.min(longestRun, run))];
    }

    /** The run length from which the shape is flat. */
    int longestRun() {
        return longestRun;
    }

    long ttlNanos() {
        return ttlNanos;
    }
}

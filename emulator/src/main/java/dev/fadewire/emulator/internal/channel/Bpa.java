package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.apache.commons.math3.special.Erf;

/**
 * A bursty probability adjustment (Lertpratchya, Riley and Blough 2014): what a run of n successes, or of -n losses, adds
 * to the next frame's chance of success. Every shape is kept as a table, and is flat beyond it. Immutable.
 */
public final class Bpa {
    public static final long USUAL_TTL_NANOS = 500_000_000;
    private static final int LONGEST_RUN = 100_000;

    /** From here on, erf is 1 to the last digit of a double. */
    private static final double ERF_IS_ONE = 6;

    private static final Map<String, Function<Spec, Optional<Bpa>>> SHAPES = Map.of(
            "none", Bpa::none,
            "erf", spec -> Optional.of(erf(spec)),
            "ideal", spec -> Optional.of(ideal(spec)),
            "linear", spec -> Optional.of(linear(spec)),
            "table", spec -> Optional.of(table(spec)));

    private final double[] byRun;
    private final int reach;
    private final long ttlNanos;

    private Bpa(Spec spec, int reach, IntToDoubleFunction shape) {
        this.reach = reach;
        ttlNanos = spec.get("ttl", Units::positiveNanos).orElse(USUAL_TTL_NANOS);
        byRun = IntStream.rangeClosed(-reach, reach)
                .mapToDouble(run -> run == 0 ? 0 : shape.applyAsDouble(run))
                .toArray();
    }

    public static Optional<Bpa> parse(String text) {
        Spec spec = Spec.parse(text);
        return Choices.pick("shape", spec.name(), SHAPES).apply(spec);
    }

    double adjustment(int run) {
        return byRun[reach + Math.max(-reach, Math.min(reach, run))];
    }

    /** The run length from which the shape is flat. */
    int reach() {
        return reach;
    }

    long ttlNanos() {
        return ttlNanos;
    }

    private static Optional<Bpa> none(Spec spec) {
        spec.allow();
        return Optional.empty();
    }

    private static Bpa erf(Spec spec) {
        spec.allow("scale", "stretch", "ttl");
        double scale = spec.require("scale", Units::signedProbability, "0.2");
        double width = Math.sqrt(2)
                * spec.get("stretch", text -> Units.number(text, 0.001, 10_000)).orElse(1.0);
        return new Bpa(spec, (int) Math.ceil(ERF_IS_ONE * width), run -> scale * Erf.erf(run / width));
    }

    private static Bpa ideal(Spec spec) {
        spec.allow("up", "down", "ttl");
        double up = spec.require("up", Units::signedProbability, "0.2");
        double down = spec.require("down", Units::signedProbability, "0.2");
        return new Bpa(spec, 1, run -> run > 0 ? up : -down);
    }

    private static Bpa linear(Spec spec) {
        double slope = spec.allow("slope", "ttl").require("slope", Units::signedProbability, "0.05");
        if (slope != 0 && Math.abs(slope) < 1.0 / LONGEST_RUN) {
            throw new InputException("slope is too small. Give 0, or at least " + Units.plain(1.0 / LONGEST_RUN) + ".");
        }
        return new Bpa(spec, slope == 0 ? 1 : (int) Math.ceil(1 / Math.abs(slope)), run -> slope * run);
    }

    /** Keys are run lengths. Those left out lie on a line between their neighbours. */
    private static Bpa table(Spec spec) {
        NavigableMap<Integer, Double> points = new TreeMap<>(Map.of(0, 0.0));
        for (String key : spec.keys()) {
            if (!key.equals("ttl")) {
                points.put(runLength(key), spec.require(key, Units::signedProbability, "0.1"));
            }
        }
        if (points.size() == 1) {
            throw new InputException("the table is empty. Write it as in table:-2=-0.3,-1=-0.2,1=0.1.");
        }
        PolynomialSplineFunction line = new LinearInterpolator()
                .interpolate(
                        points.keySet().stream().mapToDouble(run -> run).toArray(),
                        points.values().stream().mapToDouble(value -> value).toArray());
        return new Bpa(
                spec,
                Math.max(-points.firstKey(), points.lastKey()),
                run -> line.value(Math.max(points.firstKey(), Math.min(points.lastKey(), run))));
    }

    private static int runLength(String key) {
        int run = key.matches("[-+]?\\d{1,6}") ? Integer.parseInt(key) : 0;
        if (run == 0 || Math.abs(run) > LONGEST_RUN) {
            throw new InputException("unknown key '" + key + "'. Use ttl, or a run length from 1 to " + LONGEST_RUN
                    + ", with a minus for losses.");
        }
        return run;
    }
}

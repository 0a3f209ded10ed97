package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Reads the option {@code bpa}. */
public final class BpaParser {
    private static final int LONGEST_RUN = 100_000;
    private static final Map<String, Function<Spec, Optional<BpaCurve>>> SHAPES = Map.of(
            "none",
            BpaParser::none,
            "erf",
            spec -> Optional.of(erf(spec)),
            "ideal",
            spec -> Optional.of(ideal(spec)),
            "linear",
            spec -> Optional.of(linear(spec)),
            "table",
            spec -> Optional.of(table(spec)));

    private BpaParser() {}

    public static Optional<BpaCurve> parse(String text) {
        Spec spec = Spec.parse(text);
        return Choices.pick("shape", spec.name(), SHAPES).apply(spec);
    }

    private static Optional<BpaCurve> none(Spec spec) {
        spec.allow();
        return Optional.empty();
    }

    private static BpaCurve erf(Spec spec) {
        spec.allow("scale", "stretch", "ttl");
        return BpaCurve.erf(
                spec.require("scale", Units::signedProbability, "0.2"),
                spec.get("stretch", text -> Units.number(text, 0.001, 10_000)).orElse(1.0),
                ttlNanos(spec));
    }

    private static BpaCurve ideal(Spec spec) {
        spec.allow("up", "down", "ttl");
        return BpaCurve.ideal(
                spec.require("up", Units::signedProbability, "0.2"),
                spec.require("down", Units::signedProbability, "0.2"),
                ttlNanos(spec));
    }

    private static BpaCurve linear(Spec spec) {
        double slope = spec.allow("slope", "ttl").require("slope", Units::signedProbability, "0.05");
        if (slope != 0 && Math.abs(slope) < 1.0 / LONGEST_RUN) {
            throw new InputException(
                    "slope is too small. Give 0, or at least " + Decimals.plain(1.0 / LONGEST_RUN) + ".");
        }
        return BpaCurve.linear(slope, ttlNanos(spec));
    }

    private static BpaCurve table(Spec spec) {
        NavigableMap<Integer, Double> points = new TreeMap<>(Map.of(0, 0.0));
        for (String key : spec.keys()) {
            if (!key.equals("ttl")) {
                points.put(runLength(key), spec.require(key, Units::signedProbability, "0.1"));
            }
        }
        if (points.size() == 1) {
            throw new InputException("the table is empty. Write it as in table:-2=-0.3,-1=-0.2,1=0.1.");
        }
        return BpaCurve.table(points, ttlNanos(spec));
    }

    private static long ttlNanos(Spec spec) {
        return spec.get("ttl", Units::positiveNanos).orElse(BpaCurve.DEFAULT_TTL_NANOS);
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

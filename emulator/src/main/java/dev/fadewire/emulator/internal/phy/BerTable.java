package dev.fadewire.emulator.internal.phy;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Bit error rates by SNR, interpolated by one cubic in their logarithm for every 1/16 dB. Each cubic is computed when
 * it is first needed. Thread-safe.
 */
public final class BerTable {
    private static final int LOWEST_DB = -100;
    private static final int HIGHEST_DB = 150;
    private static final int STEPS_PER_DB = 16;
    private static final int STEPS = (HIGHEST_DB - LOWEST_DB) * STEPS_PER_DB;

    /** Below this, a rate counts as 0. That keeps clear of underflow in the formulas. */
    private static final double LOWEST = 1e-130;

    private record Key(ErrorRateModel model, Mcs mcs, boolean isLdpc, SymbolFading fading) {}

    /** Along one step, from t = -1/2 to 1/2, the rate is {@code middle * exp(c1 t + c2 t^2 + c3 t^3)}. */
    private record Step(double middle, double c1, double c2, double c3) {
        static final Step ERROR_FREE = new Step(0, 0, 0, 0);

        /** Through the logarithms at t = -3/2, -1/2, 1/2 and 3/2. */
        static Step through(double before, double start, double end, double after) {
            double c2 = (before - start - end + after) / 4;
            double c3 = (after - before) / 6 - (end - start) / 2;
            return new Step(Math.exp((start + end) / 2 - c2 / 4), end - start - c3 / 4, c2, c3);
        }

        /** For rates above about 1e-16, a series is as good as {@code exp} and much quicker. */
        double at(double t) {
            double x = c1 * t + t * t * (c2 + c3 * t);
            double xx = x * x;
            return xx > 1.0 / 16
                    ? middle * Math.exp(x)
                    : middle
                            * (1
                                    + x
                                    + xx * (1.0 / 2 + x * (1.0 / 6))
                                    + xx * xx * (1.0 / 24 + x * (1.0 / 120) + xx * (1.0 / 720)));
        }
    }

    private static final Map<Key, BerTable> SHARED = new ConcurrentHashMap<>();

    private final Key key;

    /** Threads that race for a step compute the same record, and any of them may stand. */
    private final @Nullable Step[] steps = new Step[STEPS + 1];

    private BerTable(Key key) {
        this.key = key;
    }

    public static BerTable of(ErrorRateModel model, PhyRate rate, SymbolFading fading) {
        return SHARED.computeIfAbsent(
                new Key(model.coveringOf(rate, fading), rate.mcs(), rate.isLdpc(), fading), BerTable::new);
    }

    /** A bound may reach 1, but a decoder that has given up gets half the bits right. */
    public double decodedBer(double snrDb) {
        return atMost(0.5, snrDb);
    }

    public double ber(double snrDb) {
        return atMost(1, snrDb);
    }

    /** Uses comparisons, since {@code Math.min} and {@code max} are slower for their handling of NaN and -0. */
    private double atMost(double most, double snrDb) {
        double place = snrDb < LOWEST_DB ? 0 : snrDb > HIGHEST_DB ? STEPS : (snrDb - LOWEST_DB) * STEPS_PER_DB;
        int index = (int) place;
        Step step = steps[index];
        if (step == null) {
            step = stepAt(index);
            steps[index] = step;
        }
        double ber = step.at(place - index - 0.5);
        return ber < most ? ber : most;
    }

    private Step stepAt(int index) {
        double start = logAt(index);
        return start < Math.log(LOWEST)
                ? Step.ERROR_FREE
                : Step.through(logAt(index - 1), start, logAt(index + 1), logAt(index + 2));
    }

    private double logAt(int index) {
        return Math.log(
                key.model().bound(key.mcs(), key.isLdpc(), key.fading(), LOWEST_DB + (double) index / STEPS_PER_DB));
    }
}

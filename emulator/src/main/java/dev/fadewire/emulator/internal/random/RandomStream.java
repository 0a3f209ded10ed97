package dev.fadewire.emulator.internal.random;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A SplitMix64 generator (Steele, Lea and Flood 2014). Unlike the JDK's, its state can be copied, and its streams are
 * found by name, so that drawing more for one purpose never shifts another. Not thread-safe.
 */
public final class RandomStream implements RandomGenerator {
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    private long state;

    /**
     * A name that is mixed into the state only at the first draw, since most streams of a fresh copy are never used.
     */
    private @Nullable String purpose;

    private RandomStream(long state, @Nullable String purpose) {
        this.state = state;
        this.purpose = purpose;
    }

    public static RandomStream of(long seed) {
        return new RandomStream(mix(seed + GOLDEN_GAMMA), null);
    }

    /** An independent stream for a purpose. This one does not move. */
    public RandomStream named(String newPurpose) {
        return new RandomStream(state(), newPurpose);
    }

    /** An independent stream for one of many things. This one does not move. */
    public RandomStream numbered(long number) {
        return new RandomStream(mix(mix(state() + GOLDEN_GAMMA) + number * GOLDEN_GAMMA), null);
    }

    public RandomStream copy() {
        return new RandomStream(state, purpose);
    }

    @Override
    public long nextLong() {
        state = state() + GOLDEN_GAMMA;
        return mix(state);
    }

    /** Uniform between 0 and 1, and never either. */
    @Override
    public double nextDouble() {
        return ((double) (nextLong() >>> 12) + 0.5) * 0x1p-52;
    }

    /** Exponential with mean 1, and never 0. */
    @Override
    public double nextExponential() {
        return -Math.log(nextDouble());
    }

    /** An index, drawn with these probabilities. */
    public static int pick(double[] probabilities, RandomGenerator random) {
        double rest = random.nextDouble();
        int last = probabilities.length - 1;
        for (int i = 0; i < last; i++) {
            rest -= probabilities[i];
            if (rest < 0) {
                return i;
            }
        }
        return last;
    }

    private long state() {
        if (purpose != null) {
            for (int i = 0; i < purpose.length(); i++) {
                state = mix(state + GOLDEN_GAMMA) ^ purpose.charAt(i);
            }
            state = mix(state);
            purpose = null;
        }
        return state;
    }

    private static long mix(long value) {
        long z = (value ^ value >>> 30) * 0xbf58476d1ce4e5b9L;
        z = (z ^ z >>> 27) * 0x94d049bb133111ebL;
        return z ^ z >>> 31;
    }
}

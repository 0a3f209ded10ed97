package dev.fadewire.emulator.internal.random;

/**
 * A SplitMix64 generator (Steele, Lea and Flood 2014). Unlike the JDK's, its state can be copied, and its streams are
 * found by name, so that drawing more for one purpose never shifts another. Not thread-safe.
 */
public final class RandomStream {
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    private long state;

    private RandomStream(long state) {
        this.state = state;
    }

    public static RandomStream of(long seed) {
        return new RandomStream(mix(seed + GOLDEN_GAMMA));
    }

    /** An independent stream for a purpose. This one does not move. */
    public RandomStream named(String purpose) {
        long hash = state;
        for (int i = 0; i < purpose.length(); i++) {
            hash = mix(hash + GOLDEN_GAMMA) ^ purpose.charAt(i);
        }
        return new RandomStream(mix(hash));
    }

    /** An independent stream for one of many things. This one does not move. */
    public RandomStream numbered(long number) {
        return new RandomStream(mix(mix(state + GOLDEN_GAMMA) + number * GOLDEN_GAMMA));
    }

    public RandomStream copy() {
        return new RandomStream(state);
    }

    /** Uniform between 0 and 1, and never either. */
    public double uniform() {
        state += GOLDEN_GAMMA;
        return ((double) (mix(state) >>> 12) + 0.5) * 0x1p-52;
    }

    /** Exponential with mean 1, and never 0. */
    public double exponential() {
        return -Math.log(uniform());
    }

    /** An index, drawn with these probabilities. */
    public int pick(double[] probabilities) {
        double rest = uniform();
        int last = probabilities.length - 1;
        for (int i = 0; i < last; i++) {
            rest -= probabilities[i];
            if (rest < 0) {
                return i;
            }
        }
        return last;
    }

    private static long mix(long value) {
        long z = (value ^ value >>> 30) * 0xbf58476d1ce4e5b9L;
        z = (z ^ z >>> 27) * 0x94d049bb133111ebL;
        return z ^ z >>> 31;
    }
}

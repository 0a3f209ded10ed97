package dev.fadewire.analysis.internal.rare;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Limited relative error (Lamers 2008, section 2.4): the complementary distribution of a correlated sequence of whole
 * numbers, with the local correlation and the error at each level.
 */
final class Lre implements Serializable {
    private final long[] counts;

    /** Summed up to a level, these give how often the sequence fell from it or above to below it. */
    private final long[] fallSteps;

    private int first = -1;
    private int last;

    /**
     * The sequence at one level.
     *
     * @param reaching how many samples were at or above it
     * @param falls how many of those were followed by one below
     */
    record Level(long samples, long reaching, long falls) {
        double probability() {
            return (double) reaching / (double) samples;
        }

        double correlation() {
            return 1 - (double) falls / (double) reaching / (1 - probability());
        }

        /** How many samples are worth one that is independent. */
        double correlationFactor() {
            return (1 + correlation()) / (1 - correlation());
        }

        double relativeError() {
            return Math.sqrt((1 - probability()) / (double) reaching * correlationFactor());
        }

        /** Whether the error can be trusted. There are as many rises as falls, give or take one. */
        boolean isLargeSample() {
            long below = samples - reaching;
            return samples > 1000
                    && Math.min(below, reaching) > 100
                    && falls > 10
                    && Math.min(below, reaching) - falls > 10;
        }
    }

    /** For values from 0 to the highest. */
    Lre(int highest) {
        counts = new long[highest + 1];
        fallSteps = new long[highest + 2];
    }

    void add(int value) {
        counts[value]++;
        follow(value, value);
    }

    /** As if the other sequence had followed this one. */
    void append(Lre other) {
        if (other.first >= 0) {
            Arrays.setAll(counts, value -> counts[value] + other.counts[value]);
            Arrays.setAll(fallSteps, value -> fallSteps[value] + other.fallSteps[value]);
            follow(other.first, other.last);
        }
    }

    /** From level 0. */
    List<Level> levels() {
        List<Level> levels = new ArrayList<>();
        long samples = LongStream.of(counts).sum();
        long reaching = samples;
        long falls = 0;
        for (int level = 0; level < counts.length; level++) {
            falls += fallSteps[level];
            levels.add(new Level(samples, reaching, falls));
            reaching -= counts[level];
        }
        return levels;
    }

    private void follow(int next, int newLast) {
        if (first < 0) {
            first = next;
        } else if (next < last) {
            fallSteps[next + 1]++;
            fallSteps[last + 1]--;
        }
        last = newLast;
    }
}

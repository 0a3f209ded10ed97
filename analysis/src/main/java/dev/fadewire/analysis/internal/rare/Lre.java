package dev.fadewire.analysis.internal.rare;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The limited relative error (LRE) method of Lamers 2008, section 2.4. It estimates the complementary distribution of a
 * correlated sequence of integers, with the local correlation and the error at each level.
 */
final class Lre implements Serializable {
    private final long[] counts;

    /**
     * The sum of these up to a level is the number of times that the sequence fell from that level or above to below
     * it.
     */
    private final long[] downCrossingDeltas;

    private int first = -1;
    private int last;

    /**
     * The statistics of one level.
     *
     * @param reaching the number of samples at or above the level
     * @param downCrossings how many of those were followed by a sample below it
     */
    record Level(long samples, long reaching, long downCrossings) {
        double probability() {
            return (double) reaching / (double) samples;
        }

        double correlation() {
            return 1 - (double) downCrossings / (double) reaching / (1 - probability());
        }

        /** The number of correlated samples that carry as much information as one independent sample. */
        double correlationFactor() {
            return (1 + correlation()) / (1 - correlation());
        }

        double relativeError() {
            return Math.sqrt((1 - probability()) / (double) reaching * correlationFactor());
        }

        /**
         * Whether LRE's large-sample conditions hold, so that the error can be trusted. Upward crossings need no count
         * of their own, since they differ from the downward ones by at most one.
         */
        boolean isLargeSample() {
            long below = samples - reaching;
            return samples > 1000
                    && Math.min(below, reaching) > 100
                    && downCrossings > 10
                    && Math.min(below, reaching) - downCrossings > 10;
        }
    }

    /** Accepts samples from 0 to {@code highest}. */
    Lre(int highest) {
        counts = new long[highest + 1];
        downCrossingDeltas = new long[highest + 2];
    }

    void add(int value) {
        counts[value]++;
        follow(value, value);
    }

    /** Adds the other sequence's samples as if they had followed this one's. */
    void append(Lre other) {
        if (other.first >= 0) {
            Arrays.setAll(counts, value -> counts[value] + other.counts[value]);
            Arrays.setAll(downCrossingDeltas, value -> downCrossingDeltas[value] + other.downCrossingDeltas[value]);
            follow(other.first, other.last);
        }
    }

    /** The statistics of all levels, starting with level 0. */
    List<Level> levels() {
        List<Level> levels = new ArrayList<>();
        long samples = LongStream.of(counts).sum();
        long reaching = samples;
        long downCrossings = 0;
        for (int level = 0; level < counts.length; level++) {
            downCrossings += downCrossingDeltas[level];
            levels.add(new Level(samples, reaching, downCrossings));
            reaching -= counts[level];
        }
        return levels;
    }

    private void follow(int next, int newLast) {
        if (first < 0) {
            first = next;
        } else if (next < last) {
            downCrossingDeltas[next + 1]++;
            downCrossingDeltas[last + 1]--;
        }
        last = newLast;
    }
}

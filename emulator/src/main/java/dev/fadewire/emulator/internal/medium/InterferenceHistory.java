package dev.fadewire.emulator.internal.medium;

import java.util.Arrays;

/**
 * The interference during one reception, as chunks of constant power in milliwatts. Times count from the start of the
 * reception. The object is reused for each frame.
 */
final class InterferenceHistory {
    private long[] startsNanos = new long[4];
    private double[] levels = new double[4];
    private int chunks;

    InterferenceHistory copy() {
        InterferenceHistory copy = new InterferenceHistory();
        copy.startsNanos = startsNanos.clone();
        copy.levels = levels.clone();
        copy.chunks = chunks;
        return copy;
    }

    void clear() {
        chunks = 0;
    }

    void add(long sinceStartNanos, double level) {
        if (chunks > 0 && startsNanos[chunks - 1] == sinceStartNanos) {
            chunks--;
        } else if (chunks == levels.length) {
            startsNanos = Arrays.copyOf(startsNanos, 2 * chunks);
            levels = Arrays.copyOf(levels, 2 * chunks);
        }
        startsNanos[chunks] = sinceStartNanos;
        levels[chunks++] = level;
    }

    int chunks() {
        return chunks;
    }

    double level(int chunk) {
        return levels[chunk];
    }

    /** The end of a chunk. The last chunk has no end yet, and must not be asked for. */
    long endNanos(int chunk) {
        return startsNanos[chunk + 1];
    }

    double highestBefore(long sinceStartNanos) {
        double highest = 0;
        for (int chunk = 0; chunk < chunks && startsNanos[chunk] < sinceStartNanos; chunk++) {
            highest = Math.max(highest, levels[chunk]);
        }
        return highest;
    }
}

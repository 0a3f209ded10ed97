package dev.fadewire.emulator.internal.medium;

import java.util.Arrays;

/** The interference that one reception has met: levels in milliwatts, each from a time after its start. Reusable. */
final class InterferenceHistory {
    private long[] startsNanos = new long[4];
    private double[] levels = new double[4];
    private int pieces;

    InterferenceHistory copy() {
        InterferenceHistory copy = new InterferenceHistory();
        copy.startsNanos = startsNanos.clone();
        copy.levels = levels.clone();
        copy.pieces = pieces;
        return copy;
    }

    void clear() {
        pieces = 0;
    }

    void add(long sinceStartNanos, double level) {
        if (pieces > 0 && startsNanos[pieces - 1] == sinceStartNanos) {
            pieces--;
        } else if (pieces == levels.length) {
            startsNanos = Arrays.copyOf(startsNanos, 2 * pieces);
            levels = Arrays.copyOf(levels, 2 * pieces);
        }
        startsNanos[pieces] = sinceStartNanos;
        levels[pieces++] = level;
    }

    int pieces() {
        return pieces;
    }

    double level(int piece) {
        return levels[piece];
    }

    /** Of any piece but the last, which has no end yet. */
    long endNanos(int piece) {
        return startsNanos[piece + 1];
    }

    double highestBefore(long sinceStartNanos) {
        double highest = 0;
        for (int piece = 0; piece < pieces && startsNanos[piece] < sinceStartNanos; piece++) {
            highest = Math.max(highest, levels[piece]);
        }
        return highest;
    }
}

package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.InputException;

/** Follows one 802.11 sequence counter through a capture, and unwraps each number into a position in the trace. */
final class Dot11SequenceTracker {
    private static final int MOST_FRAMES = 500_000_000;

    private static final int MODULUS = 4096;

    private boolean hasStarted;
    private long highestNumber;
    private long highestPosition;

    /**
     * Returns the number's position. The first number seen has position 0, so an earlier one has a negative position.
     */
    int positionOf(long number) {
        long ahead = hasStarted ? ahead(number) : 0;
        hasStarted = true;
        if (ahead < 0) {
            return (int) (highestPosition + ahead);
        }
        return advance(number, ahead);
    }

    /** Returns the next position, for a sender whose counter has restarted at this number. */
    int restartAt(long number) {
        return advance(number, 1);
    }

    long ahead(long number) {
        return Math.floorMod(number - highestNumber + SequenceUnwrapper.MAX_REORDERING, (long) MODULUS)
                - SequenceUnwrapper.MAX_REORDERING;
    }

    /** How many frames the numbers so far span. */
    int frames() {
        return hasStarted ? (int) highestPosition + 1 : 0;
    }

    private int advance(long number, long positions) {
        highestNumber = number;
        highestPosition += positions;
        if (highestPosition >= MOST_FRAMES) {
            throw new InputException("its sequence numbers count over " + MOST_FRAMES
                    + " frames, which is the limit. Give a part of it.");
        }
        return (int) highestPosition;
    }
}

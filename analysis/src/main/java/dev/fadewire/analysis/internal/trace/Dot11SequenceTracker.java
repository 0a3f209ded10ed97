package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.text.InputException;

/** Follows one 802.11 sequence counter through a capture, and gives each number its place in a trace. */
final class Dot11SequenceTracker {
    /** The longest trace. */
    private static final int MOST_FRAMES = 500_000_000;

    private static final int MODULUS = 4096;

    private boolean hasStarted;
    private long highestNumber;
    private long highestPlace;

    /** From 0, for the first number. A number from before that has a negative place. */
    int placeOf(long number) {
        long ahead = hasStarted ? ahead(number) : 0;
        hasStarted = true;
        if (ahead < 0) {
            return (int) (highestPlace + ahead);
        }
        return advance(number, ahead);
    }

    /** For a sender that has started counting anew. */
    int restartAt(long number) {
        return advance(number, 1);
    }

    long ahead(long number) {
        return Math.floorMod(number - highestNumber + SequenceUnwrapper.MOST_DISORDER, (long) MODULUS)
                - SequenceUnwrapper.MOST_DISORDER;
    }

    /** How many frames the numbers so far span. */
    int frames() {
        return hasStarted ? (int) highestPlace + 1 : 0;
    }

    private int advance(long number, long places) {
        highestNumber = number;
        highestPlace += places;
        if (highestPlace >= MOST_FRAMES) {
            throw new InputException("its sequence numbers count over " + MOST_FRAMES
                    + " frames, which is the limit. Give a part of it.");
        }
        return (int) highestPlace;
    }
}

package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.text.InputException;

/** Turns the numbers of received frames into places in a trace, through wrap-around, disorder and restarts. */
final class Numbering {
    /** The longest trace. */
    private static final int MOST_FRAMES = 500_000_000;

    /** A number that lies at most so far behind the highest is late, or a duplicate. */
    private static final int MOST_DISORDER = 128;

    private static final int LONGEST_GAP = 1_000_000;

    private final long modulus;
    private boolean hasStarted;
    private long highestNumber;
    private long highestPlace;

    /** The numbers wrap at the modulus; with 0, never. */
    Numbering(long modulus) {
        this.modulus = modulus;
    }

    /** From 0, for the first number. A number from before that has a negative place. */
    int placeOf(long number) {
        long ahead = hasStarted ? ahead(number) : 0;
        hasStarted = true;
        if (ahead < 0 && ahead >= -MOST_DISORDER) {
            return (int) (highestPlace + ahead);
        }
        return advance(number, ahead < 0 ? 1 : ahead);
    }

    /** For a sender that has started counting anew. */
    int restartAt(long number) {
        return advance(number, 1);
    }

    long ahead(long number) {
        long ahead = number - highestNumber;
        return modulus == 0
                ? ahead
                : Math.floorMod(ahead + Math.min(MOST_DISORDER, modulus / 4), modulus)
                        - Math.min(MOST_DISORDER, modulus / 4);
    }

    /** How many frames the numbers so far span. */
    int frames() {
        return hasStarted ? (int) highestPlace + 1 : 0;
    }

    private int advance(long number, long places) {
        highestNumber = number;
        highestPlace += places;
        if (places > LONGEST_GAP) {
            throw new InputException("the number " + number + " skips over " + LONGEST_GAP
                    + " frames. Check that the column holds sequence numbers, and mend that one.");
        }
        if (highestPlace >= MOST_FRAMES) {
            throw new InputException("the number " + number + " makes the trace over " + MOST_FRAMES
                    + " frames long. Check that the column holds sequence numbers.");
        }
        return (int) highestPlace;
    }
}

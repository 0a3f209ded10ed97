package dev.fadewire.emulator.internal.time;

import java.io.Serializable;

/**
 * When the rows of a measured trace are due. A <em>turn</em> is a row's number, counted on through all repetitions.
 *
 * @param nanos the time of each row, of which there is at least one. They do not fall.
 * @param periodNanos after how long each row comes again, which is no less than the span of the rows; 0 for never
 */
public record RowTimes(PackedLongs nanos, long periodNanos) implements Serializable {
    public int rows() {
        return nanos.size();
    }

    public int rowOf(long turn) {
        return (int) (turn % rows());
    }

    /** The time of a turn, or {@link TimedQueue#NEVER} after the last. */
    public long nanosOf(long turn) {
        return turn >= rows() && periodNanos == 0
                ? TimedQueue.NEVER
                : turn / rows() * periodNanos + nanos.get(rowOf(turn));
    }

    /** The first turn that is later than this time. */
    public long turnAfter(long timeNanos) {
        long round = periodNanos == 0 ? 0 : Math.max(0, timeNanos - nanos.get(0)) / periodNanos;
        int low = 0;
        for (int high = rows(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (nanos.get(middle) <= timeNanos - round * periodNanos) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return round * rows() + low;
    }
}

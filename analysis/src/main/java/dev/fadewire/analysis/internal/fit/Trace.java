package dev.fadewire.analysis.internal.fit;

import java.util.BitSet;

/**
 * Which of so many frames in a row arrived.
 *
 * @param arrived not to be changed
 * @param spacingNanos the mean time from one frame to the next; NaN where the trace has no times
 * @param origin what it was read as, for people
 */
public record Trace(BitSet arrived, int frames, double spacingNanos, String origin) {
    /** Every so many frames. */
    Trace thinned(int step) {
        BitSet kept = new BitSet();
        int count = (frames + step - 1) / step;
        for (int i = 0; i < count; i++) {
            if (arrived.get(i * step)) {
                kept.set(i);
            }
        }
        return new Trace(kept, count, spacingNanos * step, origin);
    }

    public Trace spaced(long nanos) {
        return new Trace(arrived, frames, (double) nanos, origin);
    }
}

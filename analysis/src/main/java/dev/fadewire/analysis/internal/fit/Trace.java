package dev.fadewire.analysis.internal.fit;

import java.util.BitSet;
import java.util.List;

/**
 * Which of so many frames in a row arrived.
 *
 * @param arrived not to be changed
 * @param spacingNanos the mean time from one frame to the next; NaN where the trace has no times
 * @param origin what it was read as, for people
 * @param method which column or pattern told the frames' fates; may be empty
 * @param doubts what the file leaves open, and was left out or assumed
 */
public record Trace(
        BitSet arrived, int frames, double spacingNanos, String origin, String method, List<String> doubts) {
    public Trace(BitSet arrived, int frames, double spacingNanos, String origin) {
        this(arrived, frames, spacingNanos, origin, "", List.of());
    }

    /** How it was read, in one line. */
    public String reading() {
        int lost = frames - arrived.cardinality();
        return frames + " frames, read as " + origin + (method.isEmpty() ? "" : ", by " + method) + ": "
                + (lost == 0 ? "none was lost" : lost == frames ? "all were lost" : lost + " lost");
    }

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
        return new Trace(arrived, frames, (double) nanos, origin, method, doubts);
    }
}

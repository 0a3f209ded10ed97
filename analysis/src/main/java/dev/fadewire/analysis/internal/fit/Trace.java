package dev.fadewire.analysis.internal.fit;

import java.util.BitSet;
import java.util.List;

/**
 * A loss trace, which says for each of a series of frames whether it arrived.
 *
 * @param arrived a bit for each frame, which callers must not change
 * @param spacingNanos the mean time from one frame to the next, or NaN if the trace has no times
 * @param origin the kind of input that it was read from, in words for the user
 * @param method the column or pattern that showed which frames arrived; may be empty
 * @param doubts warnings about what was left out or assumed because the input was ambiguous
 */
public record Trace(
        BitSet arrived, int frames, double spacingNanos, String origin, String method, List<String> doubts) {
    public Trace(BitSet arrived, int frames, double spacingNanos, String origin) {
        this(arrived, frames, spacingNanos, origin, "", List.of());
    }

    /** One line that tells the user how the input was interpreted. */
    public String reading() {
        int lost = frames - arrived.cardinality();
        return frames + " frames, read as " + origin + (method.isEmpty() ? "" : ", by " + method) + ": "
                + (lost == 0 ? "none was lost" : lost == frames ? "all were lost" : lost + " lost");
    }

    /** Keeps one frame in every {@code step}. */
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

package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.random.Chance;
import org.jspecify.annotations.Nullable;

/** The options of a {@link PortQueue}. */
public record QueueConfig(
        @Nullable FrameFilter filter,
        boolean isOut,
        Chance duplication,
        QueueLimit queue,
        Aqm aqm,
        boolean marksEcn,
        Chance corruption,
        boolean deliversDamaged,
        long delayNanos,
        Jitter jitter,
        Reordering reordering,
        @Nullable Slots slots) {

    /** A lower bound on the time in the delay line, for frames that match the filter. */
    public long leastDelayNanos() {
        return reordering.chance().probability() > 0 ? 0 : Math.max(0, delayNanos - jitter.reachNanos());
    }

    /** Whether a frame gets ECN's mark where it would be dropped. */
    boolean canMark(Frame frame) {
        return marksEcn && frame.network().isEcnCapable();
    }
}

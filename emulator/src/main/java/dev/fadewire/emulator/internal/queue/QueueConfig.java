package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.random.Chance;
import org.jspecify.annotations.Nullable;

/** The options of a {@link PortQueue}. */
public record QueueConfig(
        @Nullable FrameFilter filter,
        boolean isOut,
        Chance duplication,
        QueueLimit queue,
        Codel.@Nullable Config codel,
        boolean marksEcn,
        Chance corruption,
        boolean deliversDamaged,
        long delayNanos,
        Jitter jitter,
        Reordering reordering,
        @Nullable Slots slots) {

    /** No frame that the filter takes spends less in the delay line. */
    public long leastDelayNanos() {
        return reordering.chance().probability() > 0 ? 0 : Math.max(0, delayNanos - jitter.reachNanos());
    }
}

package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.queue.DropReason;

/** A frame from when its station dequeues it until the last PPDU that carries it has passed every station in range. */
final class PendingMpdu<F extends Frame> {
    final long number;
    final F frame;
    final long offeredNanos;
    final boolean isCongested;

    /** Counts the MAC and each PPDU that is still propagating. At 0, the frame is released or counted as lost. */
    int references = 1;

    boolean hasArrived;

    /** Why the frame counts as lost if no copy arrives. */
    DropReason dropReason = DropReason.CHANNEL;

    PendingMpdu(long number, F frame, long offeredNanos, boolean isCongested) {
        this.number = number;
        this.frame = frame;
        this.offeredNanos = offeredNanos;
        this.isCongested = isCongested;
    }

    PendingMpdu<F> copy() {
        PendingMpdu<F> copy = new PendingMpdu<>(number, frame, offeredNanos, isCongested);
        copy.references = references;
        copy.hasArrived = hasArrived;
        copy.dropReason = dropReason;
        return copy;
    }
}

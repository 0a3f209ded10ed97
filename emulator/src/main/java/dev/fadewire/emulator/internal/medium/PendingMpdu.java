package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.queue.DropReason;

/** A frame from when its station takes it from the queue until its last burst has died away. */
final class PendingMpdu<F extends Frame> {
    final long number;
    final F frame;
    final long offeredNanos;
    final boolean isCongested;

    /** The MAC, and each burst that is still on its way. */
    int holders = 1;

    boolean hasArrived;

    /** What it counts as if no copy arrives. */
    DropReason loss = DropReason.CHANNEL;

    PendingMpdu(long number, F frame, long offeredNanos, boolean isCongested) {
        this.number = number;
        this.frame = frame;
        this.offeredNanos = offeredNanos;
        this.isCongested = isCongested;
    }

    PendingMpdu<F> copy() {
        PendingMpdu<F> copy = new PendingMpdu<>(number, frame, offeredNanos, isCongested);
        copy.holders = holders;
        copy.hasArrived = hasArrived;
        copy.loss = loss;
        return copy;
    }
}

package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.link.Loss;

/** A frame from when its station takes it from the queue until its last burst has died away. */
final class Job<F extends Frame> {
    final long number;
    final F frame;
    final long offeredNanos;
    final boolean isCongested;

    /** The MAC, and each burst that is still on its way. */
    int holders = 1;

    boolean hasArrived;

    /** What it counts as if no copy arrives. */
    Loss loss = Loss.CHANNEL;

    Job(long number, F frame, long offeredNanos, boolean isCongested) {
        this.number = number;
        this.frame = frame;
        this.offeredNanos = offeredNanos;
        this.isCongested = isCongested;
    }

    Job<F> copy() {
        Job<F> copy = new Job<>(number, frame, offeredNanos, isCongested);
        copy.holders = holders;
        copy.hasArrived = hasArrived;
        copy.loss = loss;
        return copy;
    }
}

package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.random.CorrelatedUniform;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.DeadlineQueue;

/** Holds frames for the delay. Unless an option says otherwise, none overtakes another, also when the delay is changed. */
final class DelayLine<F extends Frame> {
    /** After an idle time of more than this many slots, the next slot starts at a random phase. */
    private static final int MOST_IDLE_SLOTS = 1000;

    private final DeadlineQueue<F> frames;
    private final CorrelatedUniform jitterDraws;
    private final CorrelatedUniform reorderDraws;
    private final CorrelatedUniform slotDraws;
    private long delayedInARow;
    private long slotNanos;
    private long framesInSlot;
    private long bytesInSlot;

    DelayLine(RandomStream random) {
        frames = new DeadlineQueue<>();
        jitterDraws = new CorrelatedUniform(random.named("jitter"));
        reorderDraws = new CorrelatedUniform(random.named("reorder"));
        slotDraws = new CorrelatedUniform(random.named("slot"));
    }

    DelayLine(DelayLine<F> original) {
        frames = original.frames.copy();
        jitterDraws = original.jitterDraws.copy();
        reorderDraws = original.reorderDraws.copy();
        slotDraws = original.slotDraws.copy();
        delayedInARow = original.delayedInARow;
        slotNanos = original.slotNanos;
        framesInSlot = original.framesInSlot;
        bytesInSlot = original.bytesInSlot;
    }

    /** Takes a frame whose sending took so long and has just ended, and returns when it is due. */
    long add(F frame, long offeredNanos, long sendingNanos, long sentNanos, QueueConfig config) {
        if (++delayedInARow >= config.reordering().gap()
                && reorderDraws.happens(config.reordering().chance())) {
            delayedInARow = 0;
            return addAt(frame, sentNanos);
        }
        Jitter jitter = config.jitter();
        long offset = jitter.nanos() == 0
                ? 0
                : Math.round(jitter.distribution().quantile(jitterDraws.next(jitter.correlation())) * jitter.nanos());
        long delayNanos = Math.max(0, config.delayNanos() + offset);
        long dueNanos = sentNanos + delayNanos;
        if (jitter.isBeforeRate()) {
            // The second bound matters only where frames that were lost have taken time.
            dueNanos = Math.max(
                    Math.max(offeredNanos + delayNanos, frames.latestNanos()) + sendingNanos,
                    sentNanos + Math.max(0, config.delayNanos() - jitter.reachNanos()));
        } else if (!jitter.reorders() || jitter.nanos() == 0) {
            dueNanos = Math.max(dueNanos, frames.latestNanos());
        }
        return addAt(frame, config.slots() == null ? dueNanos : slotFor(frame, offeredNanos, dueNanos, config.slots()));
    }

    long addAt(F frame, long dueNanos) {
        frames.add(dueNanos, frame);
        return dueNanos;
    }

    long nextDueNanos() {
        return frames.firstNanos();
    }

    F remove() {
        return frames.remove();
    }

    void reseed(RandomStream random) {
        jitterDraws.reseed(random.named("jitter"));
        reorderDraws.reseed(random.named("reorder"));
        slotDraws.reseed(random.named("slot"));
    }

    /** As in netem, the frame that fills a slot may run over its bytes. */
    private long slotFor(F frame, long offeredNanos, long dueNanos, Slots slots) {
        if (slots.isOnDemand()) {
            openOnDemand(offeredNanos, dueNanos, slots);
        } else {
            openPeriodically(dueNanos, slots);
        }
        framesInSlot++;
        bytesInSlot += frame.bytes();
        return slotNanos;
    }

    private void openPeriodically(long dueNanos, Slots slots) {
        if ((dueNanos - slotNanos) / MOST_IDLE_SLOTS > slots.intervalNanos()) {
            slotNanos = dueNanos - Math.round(slotDraws.next(0) * slots.intervalNanos()) - 1;
        }
        while (slotNanos < dueNanos || isSlotFull(slots)) {
            openSlotAfter(slotNanos, slots);
        }
    }

    /** netem starts an interval when a slot is full, when a frame comes to the head of its queue, and when that one is due. */
    private void openOnDemand(long offeredNanos, long dueNanos, Slots slots) {
        long headNanos = Math.max(offeredNanos, slotNanos);
        boolean isFirst = framesInSlot == 0;
        if (isSlotFull(slots)) {
            openSlotAfter(slotNanos, slots);
        }
        if (slotNanos < dueNanos || isFirst) {
            openSlotAfter(headNanos, slots);
        }
        if (slotNanos < dueNanos) {
            openSlotAfter(dueNanos, slots);
        }
    }

    private boolean isSlotFull(Slots slots) {
        return framesInSlot >= slots.frames() || bytesInSlot >= slots.bytes();
    }

    private void openSlotAfter(long startNanos, Slots slots) {
        long offset = Math.round(slots.distribution().quantile(slotDraws.next(0)) * slots.jitterNanos());
        slotNanos = startNanos + Math.max(0, slots.intervalNanos() + offset);
        framesInSlot = 0;
        bytesInSlot = 0;
    }
}

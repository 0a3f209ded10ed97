package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;

/** Holds frames for the delay, give or take the jitter. A frame never overtakes another, and never arrives early. */
final class DelayLine<F> {
    private final long delayNanos;
    private final long jitterNanos;
    private final TimedQueue<F> frames;
    private RandomStream random;
    private long lastDueNanos;

    DelayLine(long delayNanos, long jitterNanos, RandomStream random) {
        this(delayNanos, jitterNanos, new TimedQueue<>(), random);
    }

    private DelayLine(long delayNanos, long jitterNanos, TimedQueue<F> frames, RandomStream random) {
        this.delayNanos = delayNanos;
        this.jitterNanos = jitterNanos;
        this.frames = frames;
        this.random = random;
    }

    void add(F frame, long sentNanos) {
        long offset = jitterNanos == 0 ? 0 : Math.round((2 * random.uniform() - 1) * jitterNanos);
        lastDueNanos = Math.max(lastDueNanos, sentNanos + Math.max(0, delayNanos + offset));
        frames.add(lastDueNanos, frame);
    }

    long leastNanos() {
        return Math.max(0, delayNanos - jitterNanos);
    }

    long nextDueNanos() {
        return frames.firstNanos();
    }

    F remove() {
        return frames.remove();
    }

    DelayLine<F> copy() {
        DelayLine<F> copy = new DelayLine<>(delayNanos, jitterNanos, frames.copy(), random.copy());
        copy.lastDueNanos = lastDueNanos;
        return copy;
    }

    void reseed(RandomStream newRandom) {
        random = newRandom;
    }
}

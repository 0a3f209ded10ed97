package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.time.TimedQueue;

/** CoDel (RFC 8289), asked about each frame as it leaves the queue. */
public final class Codel {
    private static final int MTU_BYTES = 1514;

    /** As in {@code codel} or {@code codel:target=5ms,interval=100ms}. */
    public record Config(long targetNanos, long intervalNanos) {}

    private long aboveUntilNanos = TimedQueue.NEVER;
    private long nextDropNanos;
    private boolean isDropping;
    private int count;
    private int countAtStart;

    boolean shouldDrop(Config config, long nowNanos, long waitedNanos, long bytesLeft) {
        if (waitedNanos < config.targetNanos() || bytesLeft <= MTU_BYTES) {
            aboveUntilNanos = TimedQueue.NEVER;
        } else if (aboveUntilNanos == TimedQueue.NEVER) {
            aboveUntilNanos = nowNanos + config.intervalNanos();
        }
        if (nowNanos < aboveUntilNanos) {
            isDropping = false;
            return false;
        }
        if (!isDropping) {
            // Soon after the last spell, go on at the drop rate that ended it.
            boolean isRelapse = (nowNanos - nextDropNanos) / 16 < config.intervalNanos();
            count = isRelapse ? Math.max(1, count - countAtStart) : 1;
            countAtStart = count;
            isDropping = true;
            nextDropNanos = nowNanos;
        } else if (nowNanos >= nextDropNanos) {
            count++;
        } else {
            return false;
        }
        nextDropNanos += (long) (config.intervalNanos() / Math.sqrt(count));
        return true;
    }

    Codel copy() {
        Codel copy = new Codel();
        copy.aboveUntilNanos = aboveUntilNanos;
        copy.nextDropNanos = nextDropNanos;
        copy.isDropping = isDropping;
        copy.count = count;
        copy.countAtStart = countAtStart;
        return copy;
    }
}

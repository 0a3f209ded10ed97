package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.time.TimedQueue;

/** CoDel's control law (RFC 8289) for one queue, asked about each frame as it leaves. */
final class CodelControl {
    private long firstAboveNanos = TimedQueue.NEVER;
    private long nextDropNanos;
    private boolean isDropping;
    private int count;
    private int lastCount;

    boolean shouldDrop(Aqm.Codel config, long nowNanos, long sojournNanos, long bytesLeft) {
        if (sojournNanos < config.targetNanos() || bytesLeft <= QueueDiscipline.MTU_BYTES) {
            firstAboveNanos = TimedQueue.NEVER;
        } else if (firstAboveNanos == TimedQueue.NEVER) {
            firstAboveNanos = nowNanos + config.intervalNanos();
        }
        if (nowNanos < firstAboveNanos) {
            isDropping = false;
            return false;
        }
        if (!isDropping) {
            // Soon after the last dropping state, resume at the drop rate that ended it.
            boolean wasDroppingRecently = (nowNanos - nextDropNanos) / 16 < config.intervalNanos();
            count = wasDroppingRecently ? Math.max(1, count - lastCount) : 1;
            lastCount = count;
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

    void noteEmpty() {
        firstAboveNanos = TimedQueue.NEVER;
        isDropping = false;
    }

    CodelControl copy() {
        CodelControl copy = new CodelControl();
        copy.firstAboveNanos = firstAboveNanos;
        copy.nextDropNanos = nextDropNanos;
        copy.isDropping = isDropping;
        copy.count = count;
        copy.lastCount = lastCount;
        return copy;
    }
}

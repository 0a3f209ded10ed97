package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.Map;
import java.util.Optional;

/** CoDel (RFC 8289), asked about each frame as it leaves the queue. */
public final class Codel {
    private static final int MTU_BYTES = 1514;

    /** As in {@code codel} or {@code codel:target=5ms,interval=100ms}. */
    public record Aim(long targetNanos, long intervalNanos) {
        static Optional<Aim> parse(String text) {
            Spec spec = Spec.parse(text).allow("target", "interval");
            return Choices.pick("queue manager", spec.name(), Map.of("none", false, "codel", true))
                    ? Optional.of(new Aim(
                            spec.get("target", Units::positiveNanos).orElse(5_000_000L),
                            spec.get("interval", Units::positiveNanos).orElse(100_000_000L)))
                    : Optional.empty();
        }
    }

    private long aboveUntilNanos = TimedQueue.NEVER;
    private long nextDropNanos;
    private boolean isDropping;
    private int count;
    private int countAtStart;

    boolean shouldDrop(Aim aim, long nowNanos, long waitedNanos, long bytesLeft) {
        if (waitedNanos < aim.targetNanos() || bytesLeft <= MTU_BYTES) {
            aboveUntilNanos = TimedQueue.NEVER;
        } else if (aboveUntilNanos == TimedQueue.NEVER) {
            aboveUntilNanos = nowNanos + aim.intervalNanos();
        }
        if (nowNanos < aboveUntilNanos) {
            isDropping = false;
            return false;
        }
        if (!isDropping) {
            // Soon after the last spell, go on at the drop rate that ended it.
            boolean isRelapse = (nowNanos - nextDropNanos) / 16 < aim.intervalNanos();
            count = isRelapse ? Math.max(1, count - countAtStart) : 1;
            countAtStart = count;
            isDropping = true;
            nextDropNanos = nowNanos;
        } else if (nowNanos >= nextDropNanos) {
            count++;
        } else {
            return false;
        }
        nextDropNanos += (long) (aim.intervalNanos() / Math.sqrt(count));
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

package dev.fadewire.emulator.internal.medium;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.Frame;
import org.jspecify.annotations.Nullable;

/**
 * The start or the end of a PPDU as it propagates to the sender's neighbours, nearest first. At equal times ends sort
 * before starts, so that back-to-back PPDUs do not overlap.
 */
final class SignalEvent<F extends Frame> implements Comparable<SignalEvent<F>> {
    private final Ppdu<F> ppdu;
    private final boolean isEnd;
    private final long sentNanos;
    private @Nullable Audience audience;
    private int passed;
    private @Nullable Neighbour next;
    private long dueNanos;

    SignalEvent(Ppdu<F> ppdu, boolean isEnd) {
        this.ppdu = ppdu;
        this.isEnd = isEnd;
        sentNanos = ppdu.startNanos() + (isEnd ? ppdu.durationNanos() : 0);
        dueNanos = sentNanos;
        skipTo(0);
    }

    SignalEvent<F> copy() {
        SignalEvent<F> copy = new SignalEvent<>(ppdu, isEnd);
        copy.skipTo(passed);
        copy.audience = audience == null ? null : audience.copy();
        return copy;
    }

    Ppdu<F> ppdu() {
        return ppdu;
    }

    boolean isEnd() {
        return isEnd;
    }

    /** The outcomes so far, which are kept only for the end of a PPDU that has no known addressee. */
    Audience audience() {
        audience = audience == null ? new Audience() : audience;
        return audience;
    }

    /** When it reaches the next neighbour, or has passed the last. */
    long dueNanos() {
        return dueNanos;
    }

    boolean hasReachedAll() {
        return next == null;
    }

    /** Returns the neighbour that the signal has just reached, and moves on to the next. */
    Neighbour advance() {
        Neighbour reached = requireNonNull(next);
        skipTo(passed + 1);
        return reached;
    }

    @Override
    public int compareTo(SignalEvent<F> other) {
        if (dueNanos != other.dueNanos) {
            return Long.compare(dueNanos, other.dueNanos);
        }
        return isEnd != other.isEnd
                ? Boolean.compare(other.isEnd, isEnd)
                : Long.compare(ppdu.number(), other.ppdu.number());
    }

    private void skipTo(int neighbour) {
        passed = neighbour;
        next = passed < ppdu.neighbours().size() ? ppdu.neighbours().get(passed) : null;
        if (next != null) {
            dueNanos = sentNanos + next.delayNanos();
        }
    }
}

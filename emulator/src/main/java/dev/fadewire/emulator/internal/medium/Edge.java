package dev.fadewire.emulator.internal.medium;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.channel.Frame;
import org.jspecify.annotations.Nullable;

/** The start or the end of a burst, on its way through the sender's neighbours. Ends go first, so that bursts can abut. */
final class Edge<F extends Frame> implements Comparable<Edge<F>> {
    private final Burst<F> burst;
    private final boolean isEnd;
    private final long sentNanos;
    private int passed;
    private @Nullable Neighbour next;
    private long dueNanos;

    Edge(Burst<F> burst, boolean isEnd) {
        this.burst = burst;
        this.isEnd = isEnd;
        sentNanos = burst.startNanos() + (isEnd ? burst.durationNanos() : 0);
        dueNanos = sentNanos;
        skipTo(0);
    }

    Edge<F> copy() {
        Edge<F> copy = new Edge<>(burst, isEnd);
        copy.skipTo(passed);
        return copy;
    }

    Burst<F> burst() {
        return burst;
    }

    boolean isEnd() {
        return isEnd;
    }

    /** When it reaches the next neighbour, or has passed the last. */
    long dueNanos() {
        return dueNanos;
    }

    boolean isThrough() {
        return next == null;
    }

    /** The neighbour that it has reached. */
    Neighbour pass() {
        Neighbour reached = requireNonNull(next);
        skipTo(passed + 1);
        return reached;
    }

    @Override
    public int compareTo(Edge<F> other) {
        if (dueNanos != other.dueNanos) {
            return Long.compare(dueNanos, other.dueNanos);
        }
        return isEnd != other.isEnd
                ? Boolean.compare(other.isEnd, isEnd)
                : Long.compare(burst.number(), other.burst.number());
    }

    private void skipTo(int neighbour) {
        passed = neighbour;
        next = passed < burst.neighbours().size() ? burst.neighbours().get(passed) : null;
        if (next != null) {
            dueNanos = sentNanos + next.delayNanos();
        }
    }
}

package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Frame;
import java.util.List;

/** The start or the end of a burst, on its way through the sender's neighbours. Ends go first, so that bursts can abut. */
final class Edge<F extends Frame> implements Comparable<Edge<F>> {
    private final Burst<F> burst;
    private final boolean isEnd;
    private int passed;
    private long dueNanos;

    Edge(Burst<F> burst, boolean isEnd) {
        this.burst = burst;
        this.isEnd = isEnd;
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
        return passed == burst.neighbours().size();
    }

    /** The neighbour that it has reached. */
    Neighbour pass() {
        skipTo(passed + 1);
        return burst.neighbours().get(passed - 1);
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
        List<Neighbour> all = burst.neighbours();
        dueNanos = burst.startNanos()
                + (isEnd ? burst.durationNanos() : 0)
                + (all.isEmpty() ? 0 : all.get(Math.min(passed, all.size() - 1)).delayNanos());
    }
}

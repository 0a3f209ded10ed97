package dev.fadewire.emulator.internal.time;

import java.util.Comparator;
import java.util.PriorityQueue;

/** Items by their time, and at equal times as they came. Those that come in order cost no more than in a {@link TimedQueue}. */
public final class DueQueue<T> {
    private record Early<T>(long nanos, long order, T item) {}

    private static final Comparator<Early<?>> BY_TIME =
            Comparator.<Early<?>>comparingLong(Early::nanos).thenComparingLong(Early::order);

    private final TimedQueue<T> inOrder;
    private final PriorityQueue<Early<T>> overtaking = new PriorityQueue<>(1, BY_TIME);
    private long latestNanos;
    private long order;

    public DueQueue() {
        this(new TimedQueue<>());
    }

    private DueQueue(TimedQueue<T> inOrder) {
        this.inOrder = inOrder;
    }

    public void add(long timeNanos, T item) {
        if (timeNanos >= latestNanos) {
            latestNanos = timeNanos;
            inOrder.add(timeNanos, item);
        } else {
            overtaking.add(new Early<>(timeNanos, order++, item));
        }
    }

    /** The latest time that was ever added. */
    public long latestNanos() {
        return latestNanos;
    }

    public long firstNanos() {
        Early<T> early = order == 0 ? null : overtaking.peek();
        return early == null ? inOrder.firstNanos() : Math.min(early.nanos(), inOrder.firstNanos());
    }

    public T remove() {
        return inOrder.firstNanos() == firstNanos()
                ? inOrder.remove()
                : overtaking.remove().item();
    }

    public DueQueue<T> copy() {
        DueQueue<T> copy = new DueQueue<>(inOrder.copy());
        if (order > 0) {
            copy.overtaking.addAll(overtaking);
        }
        copy.latestNanos = latestNanos;
        copy.order = order;
        return copy;
    }
}

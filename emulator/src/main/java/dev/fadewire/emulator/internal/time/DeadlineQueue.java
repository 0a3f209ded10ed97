package dev.fadewire.emulator.internal.time;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Items by their time, and at equal times as they came. Those that come in order cost no more than in a {@link TimedQueue}. */
public final class DeadlineQueue<T> {
    /** Reused, so that a steady flow allocates nothing. */
    private static final class Early<T> {
        long nanos;
        long order;

        @Nullable
        T item;
    }

    private static final Comparator<Early<?>> BY_TIME =
            Comparator.<Early<?>>comparingLong(early -> early.nanos).thenComparingLong(early -> early.order);

    private final TimedQueue<T> inOrder;
    private final PriorityQueue<Early<T>> overtaking = new PriorityQueue<>(1, BY_TIME);
    private final List<Early<T>> spare = new ArrayList<>();
    private long latestNanos;
    private long order;

    public DeadlineQueue() {
        this(new TimedQueue<>());
    }

    private DeadlineQueue(TimedQueue<T> inOrder) {
        this.inOrder = inOrder;
    }

    public void add(long timeNanos, T item) {
        if (timeNanos >= latestNanos) {
            latestNanos = timeNanos;
            inOrder.add(timeNanos, item);
        } else {
            overtake(timeNanos, order++, item);
        }
    }

    /** The latest time that was ever added. */
    public long latestNanos() {
        return latestNanos;
    }

    public long firstNanos() {
        Early<T> early = order == 0 ? null : overtaking.peek();
        return early == null ? inOrder.firstNanos() : Math.min(early.nanos, inOrder.firstNanos());
    }

    public T remove() {
        if (inOrder.firstNanos() == firstNanos()) {
            return inOrder.remove();
        }
        Early<T> early = overtaking.remove();
        spare.add(early);
        return requireNonNull(early.item);
    }

    public DeadlineQueue<T> copy() {
        DeadlineQueue<T> copy = new DeadlineQueue<>(inOrder.copy());
        if (order > 0) {
            overtaking.forEach(early -> copy.overtake(early.nanos, early.order, requireNonNull(early.item)));
        }
        copy.latestNanos = latestNanos;
        copy.order = order;
        return copy;
    }

    private void overtake(long timeNanos, long place, T item) {
        Early<T> early = spare.isEmpty() ? new Early<>() : spare.remove(spare.size() - 1);
        early.nanos = timeNanos;
        early.order = place;
        early.item = item;
        overtaking.add(early);
    }
}

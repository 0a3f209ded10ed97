package dev.fadewire.emulator.internal.time;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * A queue ordered by time, and first in, first out at equal times. Items that are added in order cost no more than in a
 * {@link TimedQueue}.
 */
public final class DeadlineQueue<T> {
    /** Reused, so that a steady flow allocates nothing. */
    private static final class Overtaker<T> {
        long nanos;
        long order;

        @Nullable
        T item;
    }

    private static final Comparator<Overtaker<?>> BY_TIME = Comparator.<Overtaker<?>>comparingLong(
                    overtaker -> overtaker.nanos)
            .thenComparingLong(overtaker -> overtaker.order);

    private final TimedQueue<T> inOrder;
    private final PriorityQueue<Overtaker<T>> overtaking = new PriorityQueue<>(1, BY_TIME);
    private final List<Overtaker<T>> spare = new ArrayList<>();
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
        Overtaker<T> overtaker = order == 0 ? null : overtaking.peek();
        return overtaker == null ? inOrder.firstNanos() : Math.min(overtaker.nanos, inOrder.firstNanos());
    }

    public T remove() {
        if (inOrder.firstNanos() == firstNanos()) {
            return inOrder.remove();
        }
        Overtaker<T> overtaker = overtaking.remove();
        spare.add(overtaker);
        return requireNonNull(overtaker.item);
    }

    public DeadlineQueue<T> copy() {
        DeadlineQueue<T> copy = new DeadlineQueue<>(inOrder.copy());
        if (order > 0) {
            overtaking.forEach(
                    overtaker -> copy.overtake(overtaker.nanos, overtaker.order, requireNonNull(overtaker.item)));
        }
        copy.latestNanos = latestNanos;
        copy.order = order;
        return copy;
    }

    private void overtake(long timeNanos, long place, T item) {
        Overtaker<T> overtaker = spare.isEmpty() ? new Overtaker<>() : spare.remove(spare.size() - 1);
        overtaker.nanos = timeNanos;
        overtaker.order = place;
        overtaker.item = item;
        overtaking.add(overtaker);
    }
}

package dev.fadewire.emulator.internal.time;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A first-in, first-out ring of items with a time each. It allocates only to grow. Not thread-safe. */
public final class TimedQueue<T> {
    /** The time of an event that does not come. */
    public static final long NEVER = Long.MAX_VALUE;

    private long[] nanos;
    private @Nullable Object[] items;
    private int head;
    private int size;

    public TimedQueue() {
        this(new long[2], new Object[2]);
    }

    private TimedQueue(long[] nanos, @Nullable Object[] items) {
        this.nanos = nanos;
        this.items = items;
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public void add(long timeNanos, T item) {
        if (size == items.length) {
            grow();
        }
        int tail = (head + size++) & (items.length - 1);
        nanos[tail] = timeNanos;
        items[tail] = item;
    }

    /** The first item's time, or {@link #NEVER}. */
    public long firstNanos() {
        return size == 0 ? NEVER : nanos[head];
    }

    @SuppressWarnings("unchecked") // only add() fills the array
    public T first() {
        return (T) requireNonNull(items[head]);
    }

    public T remove() {
        T item = first();
        items[head] = null;
        head = (head + 1) & (items.length - 1);
        size--;
        return item;
    }

    /** An independent queue of the same items. */
    public TimedQueue<T> copy() {
        TimedQueue<T> copy = new TimedQueue<>(nanos.clone(), items.clone());
        copy.head = head;
        copy.size = size;
        return copy;
    }

    /** Doubles the ring, and moves the part that had wrapped around to behind the rest. */
    private void grow() {
        nanos = Arrays.copyOf(nanos, 2 * size);
        items = Arrays.copyOf(items, 2 * size);
        System.arraycopy(nanos, 0, nanos, size, head);
        System.arraycopy(items, 0, items, size, head);
        Arrays.fill(items, 0, head, null);
    }
}

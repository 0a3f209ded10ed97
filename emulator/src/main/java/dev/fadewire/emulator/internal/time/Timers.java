package dev.fadewire.emulator.internal.time;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A fixed number of timers in a binary heap. Setting one costs O(log n), and at equal times the lower number is first.
 */
public final class Timers {
    private final long[] nanos;
    private final int[] heap;
    private final int[] places;

    /** All start at {@link TimedQueue#NEVER}. There must be at least one. */
    public Timers(int count) {
        this(
                new long[count],
                IntStream.range(0, count).toArray(),
                IntStream.range(0, count).toArray());
        Arrays.fill(nanos, TimedQueue.NEVER);
    }

    private Timers(long[] nanos, int[] heap, int[] places) {
        this.nanos = nanos;
        this.heap = heap;
        this.places = places;
    }

    public int first() {
        return heap[0];
    }

    public long firstNanos() {
        return nanos[heap[0]];
    }

    public long nanosOf(int number) {
        return nanos[number];
    }

    public void set(int number, long timeNanos) {
        nanos[number] = timeNanos;
        int place = places[number];
        while (place > 0 && isBefore(number, heap[(place - 1) / 2])) {
            place = moveInto(place, (place - 1) / 2);
        }
        for (int child = 2 * place + 1; child < heap.length; child = 2 * place + 1) {
            child += child + 1 < heap.length && isBefore(heap[child + 1], heap[child]) ? 1 : 0;
            if (!isBefore(heap[child], number)) {
                break;
            }
            place = moveInto(place, child);
        }
        heap[place] = number;
        places[number] = place;
    }

    public Timers copy() {
        return new Timers(nanos.clone(), heap.clone(), places.clone());
    }

    private boolean isBefore(int a, int b) {
        return nanos[a] < nanos[b] || (nanos[a] == nanos[b] && a < b);
    }

    /** Returns the place that is free now. */
    private int moveInto(int free, int from) {
        heap[free] = heap[from];
        places[heap[free]] = free;
        return from;
    }
}

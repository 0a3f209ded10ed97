package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;

/** The changes that a timeline has yet to make, in the order of time and then of ports. */
public final class Changes implements Iterator<Change> {
    private static final Comparator<Playhead> BY_TIME =
            Comparator.comparingLong(Playhead::nextNanos).thenComparingInt(Playhead::port);

    private final PriorityQueue<Playhead> heads = new PriorityQueue<>(1, BY_TIME);

    public Changes(List<Track> timeline) {
        timeline.forEach(track -> heads.add(Playhead.of(track)));
    }

    Changes(Changes original) {
        original.heads.forEach(head -> heads.add(new Playhead(head)));
    }

    /** When the next is due, or {@link TimedQueue#NEVER}. */
    long nextNanos() {
        return hasNext() ? heads.element().nextNanos() : TimedQueue.NEVER;
    }

    @Override
    public boolean hasNext() {
        return !heads.isEmpty();
    }

    @Override
    public Change next() {
        Playhead head = heads.remove();
        Change change = head.next();
        if (!head.hasEnded()) {
            heads.add(head);
        }
        return change;
    }
}

package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.random.RandomStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the frames that wait at a port, and decides which is sent next and which are dropped. The {@link PortQueue}
 * carries the decisions out, and counts them. A discipline allocates only to grow. Not thread-safe.
 */
interface QueueDiscipline<F extends Frame> {
    /** The longest Ethernet frame. A queue of only one or two of them does not count as congested. */
    int MTU_BYTES = 1514;

    /** What is known of the frame that was dequeued last. Reusable. */
    final class Dequeued {
        long offeredNanos;

        /** It got ECN's mark as it entered. */
        boolean isMarked;

        /** It is to be marked now, or dropped if it cannot be marked. */
        boolean isCongested;
    }

    /** Takes a frame and returns null, or returns why the frame is dropped. */
    @Nullable
    DropReason enqueue(F frame, long nowNanos, QueueConfig config);

    /** Removes a frame to make room for the one that was just enqueued. Call it until it returns null. */
    default @Nullable F evict(QueueLimit limit) {
        return null;
    }

    /** Removes the frame that is next. There must be one. */
    F dequeue(long nowNanos, QueueConfig config, Dequeued result);

    /** Notes a frame that found the sender free, and so does not wait. */
    default void pass(F frame, long nowNanos) {}

    /** Takes new parameters and keeps its state, or returns false if they need another discipline. */
    boolean retune(Aqm aqm);

    /** Takes over a waiting frame from the discipline before it, whatever the limit is. */
    void adopt(F frame, long offeredNanos, boolean isMarked);

    /** Gives all its frames to the discipline after it, the oldest first. */
    void handOver(QueueDiscipline<F> successor);

    default void reseed(RandomStream random) {}

    QueueDiscipline<F> copy();
}

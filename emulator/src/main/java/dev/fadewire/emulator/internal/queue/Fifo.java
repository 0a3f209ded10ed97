package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.time.TimedQueue;
import org.jspecify.annotations.Nullable;

/** First in, first out, with tail drop. The other disciplines keep their frames in it too. */
final class Fifo<F extends Frame> implements QueueDiscipline<F> {
    /** Each has the time at which it was offered, which is never negative. A marked frame has its complement. */
    private final TimedQueue<F> frames;

    private long bytes;

    Fifo() {
        frames = new TimedQueue<>();
    }

    private Fifo(Fifo<F> original) {
        frames = original.frames.copy();
        bytes = original.bytes;
    }

    int size() {
        return frames.size();
    }

    long bytes() {
        return bytes;
    }

    boolean hasRoomFor(F frame, QueueLimit limit) {
        return limit.holds(frames.size() + 1L, bytes + frame.bytes());
    }

    long firstOfferedNanos() {
        long nanos = frames.firstNanos();
        return nanos < 0 ? ~nanos : nanos;
    }

    F remove() {
        F frame = frames.remove();
        bytes -= frame.bytes();
        return frame;
    }

    void handOverFirst(QueueDiscipline<F> successor) {
        long offeredNanos = firstOfferedNanos();
        boolean isMarked = frames.firstNanos() < 0;
        successor.adopt(remove(), offeredNanos, isMarked);
    }

    @Override
    public @Nullable DropReason enqueue(F frame, long nowNanos, QueueConfig config) {
        if (!hasRoomFor(frame, config.queue())) {
            return DropReason.QUEUE;
        }
        adopt(frame, nowNanos, false);
        return null;
    }

    @Override
    public F dequeue(long nowNanos, QueueConfig config, Dequeued result) {
        result.offeredNanos = firstOfferedNanos();
        result.isMarked = frames.firstNanos() < 0;
        result.isCongested = false;
        return remove();
    }

    @Override
    public boolean retune(Aqm aqm) {
        return aqm instanceof Aqm.None;
    }

    @Override
    public void adopt(F frame, long offeredNanos, boolean isMarked) {
        frames.add(isMarked ? ~offeredNanos : offeredNanos, frame);
        bytes += frame.bytes();
    }

    @Override
    public void handOver(QueueDiscipline<F> successor) {
        while (!frames.isEmpty()) {
            handOverFirst(successor);
        }
    }

    @Override
    public Fifo<F> copy() {
        return new Fifo<>(this);
    }
}

package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.frame.Frame;
import org.jspecify.annotations.Nullable;

/** CoDel (RFC 8289): one FIFO, whose frames meet a {@link CodelControl} as they leave. */
final class Codel<F extends Frame> implements QueueDiscipline<F> {
    private final Fifo<F> frames;
    private final CodelControl control;
    private Aqm.Codel config;

    Codel(Aqm.Codel config) {
        this(config, new Fifo<>(), new CodelControl());
    }

    private Codel(Aqm.Codel config, Fifo<F> frames, CodelControl control) {
        this.config = config;
        this.frames = frames;
        this.control = control;
    }

    @Override
    public @Nullable DropReason enqueue(F frame, long nowNanos, QueueConfig queueConfig) {
        return frames.enqueue(frame, nowNanos, queueConfig);
    }

    @Override
    public F dequeue(long nowNanos, QueueConfig queueConfig, Dequeued result) {
        F frame = frames.dequeue(nowNanos, queueConfig, result);
        result.isCongested = control.shouldDrop(config, nowNanos, nowNanos - result.offeredNanos, frames.bytes());
        return frame;
    }

    @Override
    public void pass(F frame, long nowNanos) {
        control.noteEmpty();
    }

    @Override
    public boolean retune(Aqm aqm) {
        if (aqm instanceof Aqm.Codel codel) {
            config = codel;
            return true;
        }
        return false;
    }

    @Override
    public void adopt(F frame, long offeredNanos, boolean isMarked) {
        frames.adopt(frame, offeredNanos, isMarked);
    }

    @Override
    public void handOver(QueueDiscipline<F> successor) {
        frames.handOver(successor);
    }

    @Override
    public Codel<F> copy() {
        return new Codel<>(config, frames.copy(), control.copy());
    }
}

package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * Holds the frames that a {@code before-rate} channel lost as they entered, until the frames ahead of them have been
 * sent. Listeners then learn all outcomes in the order of the frames, and see the loss bursts that the model made.
 * Where flows overtake each other, as under FQ-CoDel, a loss waits until as many frames have left as were ahead of it.
 */
final class LossesBeforeRate<F extends Frame> {
    /** In place of a time, each has the count of {@link #dequeued} at which its turn comes. */
    private final TimedQueue<F> frames;

    private final TimedQueue<String> causes;
    private final Transmission latest = new Transmission();
    private long dequeued;

    LossesBeforeRate() {
        this(new TimedQueue<>(), new TimedQueue<>());
    }

    private LossesBeforeRate(TimedQueue<F> frames, TimedQueue<String> causes) {
        this.frames = frames;
        this.causes = causes;
    }

    /**
     * Applies the channel, and returns whether the frame survives. A lost frame is held behind the frames ahead of it.
     */
    boolean admits(F frame, long nowNanos, ErrorSampler sampler, int framesAhead) {
        latest.begin(frame, nowNanos, 0, 0);
        sampler.decide(latest);
        if (latest.fate() != Fate.INTACT) {
            frames.add(dequeued + framesAhead, frame);
            causes.add(0, latest.channelState());
        }
        return latest.fate() == Fate.INTACT;
    }

    /** The latest frame's transmission, with the channel's state for it. */
    Transmission latest() {
        return latest;
    }

    void noteDequeued() {
        dequeued++;
    }

    boolean isNextDue() {
        return frames.firstNanos() <= dequeued;
    }

    /** Removes the next lost frame, and describes its loss in the given transmission. */
    F remove(Transmission transmission, long nowNanos) {
        transmission.begin(frames.first(), nowNanos, 0, 0);
        transmission.erase(causes.remove());
        return frames.remove();
    }

    LossesBeforeRate<F> copy() {
        LossesBeforeRate<F> copy = new LossesBeforeRate<>(frames.copy(), causes.copy());
        copy.dequeued = dequeued;
        return copy;
    }
}

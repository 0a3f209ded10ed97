package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * The frames that a direction has lost as they entered. Each is held until those before it have been sent, so that listeners
 * hear all fates in the order of the frames, and find the bursts that the model made.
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

    /** Gives a frame its fate, and says whether it goes on. If not, it is held behind so many in the queue. */
    boolean admits(F frame, long nowNanos, ErrorSampler sampler, int framesAhead) {
        latest.begin(frame, nowNanos, 0, 0);
        sampler.decide(latest);
        if (latest.fate() != Fate.INTACT) {
            frames.add(dequeued + framesAhead, frame);
            causes.add(0, latest.channelState());
        }
        return latest.fate() == Fate.INTACT;
    }

    /** What the latest frame met. */
    Transmission latest() {
        return latest;
    }

    /** A frame has left the queue. */
    void noteDequeued() {
        dequeued++;
    }

    boolean isNextDue() {
        return frames.firstNanos() <= dequeued;
    }

    /** Removes the next, and makes the transmission its loss. */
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

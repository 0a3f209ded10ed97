package dev.fadewire.emulator.internal.engine;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.queue.PortQueue;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.List;
import java.util.function.Consumer;

/**
 * Carries frames between ports: the two ends of a link, or the stations of a medium. What happens depends on the configuration, and on
 * the frames with their times; it does not depend on how often the driver calls {@link #advance}. It does no I/O and reads
 * no clock. Not thread-safe.
 *
 * @param <F> the driver's frames, which the engine holds but does not change
 */
public abstract sealed class Engine<F extends Frame> permits LinkEngine, MediumEngine {
    private final List<Port> ports;
    private final Timeline timeline;
    private long nextChangeNanos;
    private long nowNanos;

    Engine(List<Port> ports, Timeline timeline) {
        this.ports = ports;
        this.timeline = timeline;
        nextChangeNanos = timeline.nextNanos();
    }

    Engine(Engine<F> original) {
        ports = original.ports;
        nowNanos = original.nowNanos;
        timeline = original.timeline.copy();
        nextChangeNanos = original.nextChangeNanos;
    }

    public final List<Port> ports() {
        return ports;
    }

    /** The random stream of a port under a seed. */
    public final RandomStream stream(int port, long seed) {
        return ports.get(port).streamOfSeed().apply(seed);
    }

    /** The time that it has advanced to; during a call to a listener, the time of the event. */
    public long nowNanos() {
        return nowNanos;
    }

    /**
     * Runs all events up to this time, and then accepts a frame. A frame with no delay is delivered only by the next
     * call.
     */
    public final void offer(int port, F frame, long timeNanos, FrameListener<F> listener) {
        advance(timeNanos, listener);
        admit(port, frame, timeNanos, listener);
    }

    /** Runs all events up to and at this time. At equal times a change goes first. For {@link TimedQueue#NEVER}, it runs until it {@link #isDrained}. */
    public final void advance(long timeNanos, FrameListener<F> listener) {
        if (timeNanos < nowNanos) {
            throw new IllegalArgumentException("time cannot go back from " + nowNanos + " to " + timeNanos + " ns");
        }
        for (long next = nextEventNanos(); next <= timeNanos && next != TimedQueue.NEVER; next = nextEventNanos()) {
            if (timeNanos == TimedQueue.NEVER && isDrained()) {
                break;
            }
            nowNanos = next;
            if (nextChangeNanos == next) {
                change(timeline.next());
                nextChangeNanos = timeline.nextNanos();
            } else {
                runEvent(next, Math.min(timeNanos, nextChangeNanos - 1), listener);
            }
        }
        nowNanos = timeNanos;
    }

    /** When {@link #advance} next has work, or {@link TimedQueue#NEVER}. */
    public final long nextEventNanos() {
        return Math.min(nextChangeNanos, nextOwnEventNanos());
    }

    /** Whether nothing more will leave unless a frame enters. A measured trace may still have rows, perhaps for ever. */
    public final boolean isDrained() {
        return nextOwnEventNanos() == TimedQueue.NEVER && !timeline.hasStepsLeft();
    }

    /** Changes options at the time that the engine has advanced to. No frame inside is lost or overtaken for it. */
    public abstract void change(Change change);

    /** The live counters of what entered at a port. */
    public final Counters counters(int port) {
        return queue(port).counters();
    }

    /** Whether a port's filter takes this frame, which is not offered for that. */
    public final boolean matchesFilter(int port, F frame, long timeNanos, FrameListener<F> listener) {
        return queue(port).matchesFilter(frame, timeNanos, listener);
    }

    /** The frames that wait at a port, and the one that it is sending. */
    public final int backlog(int port) {
        return queue(port).queued() + (isSending(port, nowNanos) ? 1 : 0);
    }

    /**
     * When a port will finish sending its current frame. If that is not known ahead, the result is no later than now.
     */
    public long busyUntilNanos(int port) {
        return 0;
    }

    /** How long a port's token bucket takes to fill up once the present frame has left; 0 without one. */
    public long refillNanos(int port) {
        return 0;
    }

    /** Sets the callback for a port that runs out of frames. A copy of the engine does not inherit it. */
    public final void onIdle(PortQueue.IdleCallback callback) {
        for (int port = 0; port < ports.size(); port++) {
            queue(port).onIdle(callback);
        }
    }

    /** Takes a snapshot of a port's status. */
    public abstract PortStatus read(int port);

    /** Moves a port, and returns whether its position has any effect on frames. */
    public abstract boolean move(int port, Position position);

    /** The same for a port that goes on moving. A link takes only its present position. */
    public boolean move(int port, Mobility mobility) {
        return move(port, mobility.at(nowNanos));
    }

    /** Makes an address known before its station has sent from it. */
    public void learn(long address, int port) {}

    /** A lower bound on the latency of frames of at least this length, now and for the rest of the timeline. */
    public long leastLatencyNanos(int shortestBytes) {
        return 0;
    }

    /** When the next frame arrives, if that is known ahead; or {@link TimedQueue#NEVER}. */
    public abstract long nextDeliveryNanos();

    /**
     * Delivers the frames that were already sent and are due before a time, without moving the engine's own time. For a
     * driver that must announce arrivals by up to {@link #leastLatencyNanos} ahead.
     */
    public void deliverAhead(long horizonNanos, FrameListener<F> listener) {}

    /** The listener has been told the fate of every transmission that started before this time. */
    public long outcomesKnownUntilNanos() {
        return TimedQueue.NEVER;
    }

    /** An independent engine with the same frames inside, which will do just what this one does. */
    public abstract Engine<F> copy();

    /** Keeps the present state, and draws the future from another seed. */
    public abstract void reseed(long seed);

    final void forFastestConfigs(Consumer<PortConfig> action) {
        timeline.forFastestConfigs(action);
    }

    abstract PortQueue<F> queue(int port);

    abstract boolean isSending(int port, long timeNanos);

    abstract void admit(int port, F frame, long timeNanos, FrameListener<F> listener);

    abstract long nextOwnEventNanos();

    /** Runs one event that is due at {@link #nextOwnEventNanos}, and perhaps those after it that are due by the latest time. */
    abstract void runEvent(long timeNanos, long latestNanos, FrameListener<F> listener);
}

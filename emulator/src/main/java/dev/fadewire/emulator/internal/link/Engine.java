package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.medium.StationOptions;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * Carries frames between ports: the two ends of a link, or the stations of a medium. What happens depends on the plan, and on
 * the frames with their times; it does not depend on how often the driver calls {@link #advance}. It does no I/O and reads
 * no clock. Not thread-safe.
 *
 * @param <F> the driver's frames, which the engine holds but does not change
 */
public abstract class Engine<F extends Frame> {
    private final Plan plan;
    private final Changes changes;
    private long nextChangeNanos;
    private long nowNanos;

    protected Engine(Plan plan) {
        this.plan = plan;
        changes = new Changes(plan.timeline());
        nextChangeNanos = changes.nextNanos();
    }

    protected Engine(Engine<F> original) {
        plan = original.plan;
        nowNanos = original.nowNanos;
        changes = new Changes(original.changes);
        nextChangeNanos = original.nextChangeNanos;
    }

    public final Plan plan() {
        return plan;
    }

    /** Runs all events up to this time, and then takes a frame. Even one that is due at once waits for the next call. */
    public final void offer(int port, F frame, long timeNanos, Listener<F> listener) {
        advance(timeNanos, listener);
        admit(port, frame, timeNanos, listener);
    }

    /** Runs all events up to and at this time. At equal times a change goes first. */
    public final void advance(long timeNanos, Listener<F> listener) {
        if (timeNanos < nowNanos) {
            throw new IllegalArgumentException("time cannot go back from " + nowNanos + " to " + timeNanos + " ns");
        }
        for (long next = nextEventNanos(); next <= timeNanos && next != TimedQueue.NEVER; next = nextEventNanos()) {
            if (nextChangeNanos == next) {
                Change change = changes.next();
                apply(change.port(), change.options(), next);
                nextChangeNanos = changes.nextNanos();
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

    /** Refuses options that {@link #change} could not take. */
    public final void check(int port, Settings options) {
        StationOptions.check(lane(port).settings().changedBy(options), plan.isShared(), plan.portNames(), "");
    }

    /** Changes options at the time that the engine has advanced to. No frame inside is lost or overtaken for it. */
    public final void change(int port, Settings options) {
        apply(port, options, nowNanos);
    }

    /** The live counters of what entered at a port. */
    public final Counters counters(int port) {
        return lane(port).counters();
    }

    /** The frames that wait at a port, and the one that it is sending. */
    public final int backlog(int port) {
        return lane(port).queued() + (isSending(port, nowNanos) ? 1 : 0);
    }

    /** When a port will be through with the frame that it is sending, where that is known ahead; or else no later than now. */
    public long busyUntilNanos(int port) {
        return 0;
    }

    /** A copy of the engine starts without the watch. */
    public final void onDry(Lane.DryWatch watch) {
        for (int port = 0; port < plan.ports().size(); port++) {
            lane(port).onDry(watch);
        }
    }

    /** A copy of how a port stands. */
    public abstract Reading read(int port);

    /** Moves a port from now on, and says whether that matters. */
    public abstract boolean move(int port, Position position);

    /** No frame of at least so many bytes arrives sooner after it was offered, now or later on the timeline. */
    public long leastLatencyNanos(int shortestBytes) {
        return 0;
    }

    /** When the next frame arrives, if that is known ahead; or {@link TimedQueue#NEVER}. */
    public abstract long nextDeliveryNanos();

    /**
     * Delivers the frames that were already sent and are due before a time, without moving the engine's own time. For a
     * driver that must announce arrivals by up to {@link #leastLatencyNanos} ahead.
     */
    public void deliverAhead(long horizonNanos, Listener<F> listener) {}

    /** The listener has been told the fate of every transmission that started before this time. */
    public long airedUntilNanos() {
        return TimedQueue.NEVER;
    }

    /** An independent engine with the same frames inside, which will do just what this one does. */
    public abstract Engine<F> copy();

    /** Keeps the present state, and draws the future from another seed. */
    public abstract void reseed(long seed);

    protected final long nowNanos() {
        return nowNanos;
    }

    protected final Iterable<Change> changesToCome() {
        return () -> new Changes(changes);
    }

    protected abstract Lane<F> lane(int port);

    protected abstract boolean isSending(int port, long timeNanos);

    protected abstract void admit(int port, F frame, long timeNanos, Listener<F> listener);

    protected abstract void apply(int port, Settings options, long timeNanos);

    protected abstract long nextOwnEventNanos();

    /** Runs one event that is due at {@link #nextOwnEventNanos}, and perhaps those after it that are due by the latest time. */
    protected abstract void runEvent(long timeNanos, long latestNanos, Listener<F> listener);
}

package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.List;

/**
 * Two independent directions between the ends A and B. What happens depends on the settings, the name, and the frames with
 * their times; it does not depend on how often the driver calls {@link #advance}. A frame costs constant time, and no
 * allocation once the queues have grown.
 *
 * @param <F> the driver's frames, which the link holds but does not change
 */
public final class Link<F extends Frame> {
    private final Lane<F> forward;
    private final Lane<F> reverse;
    private final List<Change> timeline;
    private int changesMade;
    private long nextChangeNanos;
    private long nowNanos;

    /** Links of different names draw independently from one seed. The timeline is in the order of time. */
    public Link(String name, Settings forward, Settings reverse, List<Change> timeline) {
        this(new Lane<F>(Direction.FORWARD, forward, name), new Lane<F>(Direction.REVERSE, reverse, name), timeline, 0);
    }

    private Link(Lane<F> forward, Lane<F> reverse, List<Change> timeline, int changesMade) {
        this.forward = forward;
        this.reverse = reverse;
        this.timeline = timeline;
        skipTo(changesMade);
    }

    /** Runs all events up to this time, and then takes a frame. Even one that is due at once waits for the next call. */
    public void offer(Direction direction, F frame, long timeNanos, LinkListener<F> listener) {
        advance(timeNanos, listener);
        direction.choose(forward, reverse).offer(frame, timeNanos, listener);
    }

    /** Runs all events up to and at this time. At equal times a change goes first, and then the forward direction. */
    public void advance(long timeNanos, LinkListener<F> listener) {
        if (timeNanos < nowNanos) {
            throw new IllegalArgumentException("time cannot go back from " + nowNanos + " to " + timeNanos + " ns");
        }
        nowNanos = timeNanos;
        for (long next = nextEventNanos(); next <= timeNanos && next != TimedQueue.NEVER; next = nextEventNanos()) {
            if (nextChangeNanos == next) {
                change(
                        timeline.get(changesMade).direction(),
                        timeline.get(changesMade).options(),
                        next);
                skipTo(changesMade + 1);
            } else {
                (forward.nextEventNanos() == next ? forward : reverse).runEvent(next, listener);
            }
        }
    }

    /** Changes options at the time that the link has advanced to. No frame inside is lost or overtaken for it. */
    public void change(Direction direction, Settings options) {
        change(direction, options, nowNanos);
    }

    /** A copy of how a direction stands. */
    public Reading read(Direction direction) {
        return direction.choose(forward, reverse).read();
    }

    /**
     * Delivers the frames that were already sent and are due before a time, without moving the link's own time. For a driver
     * that must announce arrivals ahead.
     */
    public void deliverAhead(long horizonNanos, LinkListener<F> listener) {
        for (long next = nextDeliveryNanos(); next < horizonNanos; next = nextDeliveryNanos()) {
            (forward.nextDeliveryNanos() == next ? forward : reverse).runEvent(next, listener);
        }
    }

    /** Gives a frame that another MAC has sent its fate at once. It meets the channel alone: no queue, rate or delay. */
    public void judge(Direction direction, F frame, long startNanos, long durationNanos, LinkListener<F> listener) {
        direction.choose(forward, reverse).judge(frame, startNanos, durationNanos, listener);
    }

    /** Moves the ends apart for the frames that start from now on, and says whether that matters to either channel. */
    public boolean setDistance(double metres) {
        boolean mattersForward = forward.setDistance(metres);
        return reverse.setDistance(metres) || mattersForward;
    }

    /** No frame of at least so many bytes arrives sooner after it was offered, now or later on the timeline. */
    public long leastLatencyNanos(int shortestBytes) {
        long least = TimedQueue.NEVER;
        for (Direction direction : Direction.BOTH) {
            Settings settings = direction.choose(forward, reverse).settings();
            least = Math.min(least, Impairments.leastLatencyNanos(settings, shortestBytes));
            for (Change change : timeline.subList(changesMade, timeline.size())) {
                settings = change.direction() == direction ? settings.with(change.options()) : settings;
                least = Math.min(least, Impairments.leastLatencyNanos(settings, shortestBytes));
            }
        }
        return least;
    }

    /** When {@link #advance} next has work, or {@link TimedQueue#NEVER}. */
    public long nextEventNanos() {
        return Math.min(nextChangeNanos, Math.min(forward.nextEventNanos(), reverse.nextEventNanos()));
    }

    /** When the next of the frames that were already sent arrives, or {@link TimedQueue#NEVER}. */
    public long nextDeliveryNanos() {
        return Math.min(forward.nextDeliveryNanos(), reverse.nextDeliveryNanos());
    }

    /** The live counters. */
    public Counters counters(Direction direction) {
        return direction.choose(forward, reverse).counters();
    }

    /** An independent link with the same frames inside, which will do just what this one does. */
    public Link<F> copy() {
        Link<F> copy = new Link<>(new Lane<>(forward), new Lane<>(reverse), timeline, changesMade);
        copy.nowNanos = nowNanos;
        return copy;
    }

    /** Keeps the present state, and draws the future from another seed. */
    public void reseed(long seed) {
        forward.reseed(seed);
        reverse.reseed(seed);
    }

    private void change(Direction direction, Settings options, long timeNanos) {
        direction.choose(forward, reverse).change(options, timeNanos);
    }

    private void skipTo(int change) {
        changesMade = change;
        nextChangeNanos = change < timeline.size() ? timeline.get(change).timeNanos() : TimedQueue.NEVER;
    }
}

package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * Two independent directions between the ends A and B. What happens depends on the settings, the name, and the frames with
 * their times; it does not depend on how often the driver calls {@link #advance}. A frame costs constant time, and no
 * allocation once the queues have grown.
 *
 * @param <F> the driver's frames, which the link holds but does not change
 */
public final class Link<F extends Frame> {
    private final String name;
    private final Lane<F> forward;
    private final Lane<F> reverse;
    private long nowNanos;

    /** Links of different names draw independently from one seed. */
    public Link(String name, Settings forward, Settings reverse) {
        this(name, new Lane<F>(Direction.FORWARD, forward, name), new Lane<F>(Direction.REVERSE, reverse, name));
    }

    private Link(String name, Lane<F> forward, Lane<F> reverse) {
        this.name = name;
        this.forward = forward;
        this.reverse = reverse;
    }

    /** Runs all events up to this time, and then takes a frame. Even one that is due at once waits for the next call. */
    public void offer(Direction direction, F frame, long timeNanos, LinkListener<F> listener) {
        advance(timeNanos, listener);
        direction.choose(forward, reverse).offer(frame, timeNanos, listener);
    }

    /** Runs all events up to and at this time. At equal times, the forward direction goes first. */
    public void advance(long timeNanos, LinkListener<F> listener) {
        if (timeNanos < nowNanos) {
            throw new IllegalArgumentException("time cannot go back from " + nowNanos + " to " + timeNanos + " ns");
        }
        nowNanos = timeNanos;
        for (long next = nextEventNanos(); next <= timeNanos && next != TimedQueue.NEVER; next = nextEventNanos()) {
            (forward.nextEventNanos() == next ? forward : reverse).runEvent(next, listener);
        }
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

    /** No frame of at least so many bytes arrives sooner after it was offered. */
    public long leastLatencyNanos(int shortestBytes) {
        return Math.min(forward.leastLatencyNanos(shortestBytes), reverse.leastLatencyNanos(shortestBytes));
    }

    /** When {@link #advance} next has work, or {@link TimedQueue#NEVER}. */
    public long nextEventNanos() {
        return Math.min(forward.nextEventNanos(), reverse.nextEventNanos());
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
        Link<F> copy = new Link<>(name, new Lane<>(forward), new Lane<>(reverse));
        copy.nowNanos = nowNanos;
        return copy;
    }

    /** Keeps the present state, and draws the future from another seed. */
    public void reseed(long seed) {
        forward.reseed(seed, name);
        reverse.reseed(seed, name);
    }
}

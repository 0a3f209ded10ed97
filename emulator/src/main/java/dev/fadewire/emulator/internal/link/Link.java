package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.space.Position;

/**
 * Two independent directions between the ends A and B. At equal times the forward one goes first. A frame costs constant
 * time, and no allocation once the queues have grown.
 */
public final class Link<F extends Frame> extends Engine<F> {
    private final Pipe<F> forward;
    private final Pipe<F> reverse;
    private final Position[] positions;

    Link(Plan plan) {
        super(plan);
        forward = new Pipe<>(plan, 0);
        reverse = new Pipe<>(plan, 1);
        positions = new Position[] {Position.ORIGIN, Position.ORIGIN};
    }

    private Link(Link<F> original) {
        super(original);
        forward = new Pipe<>(original.forward);
        reverse = new Pipe<>(original.reverse);
        positions = original.positions.clone();
    }

    /** Gives a frame that another MAC has sent its fate at once. It meets the channel alone: no queue, rate or delay. */
    public void judge(int port, F frame, long startNanos, long durationNanos, Listener<F> listener) {
        pipe(port).judge(frame, startNanos, durationNanos, listener);
    }

    @Override
    public long busyUntilNanos(int port) {
        return pipe(port).freeAtNanos();
    }

    @Override
    public Reading read(int port) {
        return pipe(port).read();
    }

    @Override
    public boolean move(int port, Position position) {
        positions[port] = position;
        double metres = positions[0].metresTo(positions[1]);
        boolean mattersForward = forward.setDistance(metres);
        return reverse.setDistance(metres) || mattersForward;
    }

    @Override
    public long leastLatencyNanos(int shortestBytes) {
        Settings[] inForce = {lane(0).settings(), lane(1).settings()};
        long least = Math.min(
                Impairments.leastLatencyNanos(inForce[0], shortestBytes),
                Impairments.leastLatencyNanos(inForce[1], shortestBytes));
        for (Change change : changesToCome()) {
            inForce[change.port()] = inForce[change.port()].changedBy(change.options());
            least = Math.min(least, Impairments.leastLatencyNanos(inForce[change.port()], shortestBytes));
        }
        return least;
    }

    @Override
    public long nextDeliveryNanos() {
        return Math.min(lane(0).nextDeliveryNanos(), lane(1).nextDeliveryNanos());
    }

    @Override
    public void deliverAhead(long horizonNanos, Listener<F> listener) {
        for (long next = nextDeliveryNanos(); next < horizonNanos; next = nextDeliveryNanos()) {
            lane(lane(0).nextDeliveryNanos() == next ? 0 : 1).deliverNext(listener);
        }
    }

    @Override
    public Link<F> copy() {
        return new Link<>(this);
    }

    @Override
    public void reseed(long seed) {
        forward.reseed(seed);
        reverse.reseed(seed);
    }

    @Override
    protected Lane<F> lane(int port) {
        return pipe(port).lane();
    }

    @Override
    protected boolean isSending(int port, long timeNanos) {
        return !pipe(port).isFree(timeNanos);
    }

    @Override
    protected void admit(int port, F frame, long timeNanos, Listener<F> listener) {
        lane(port).offer(frame, timeNanos, pipe(port), listener);
    }

    @Override
    protected void apply(int port, Settings options, long timeNanos) {
        pipe(port).change(options, timeNanos);
    }

    @Override
    protected long nextOwnEventNanos() {
        return Math.min(forward.nextEventNanos(), reverse.nextEventNanos());
    }

    @Override
    protected void runEvent(long timeNanos, long latestNanos, Listener<F> listener) {
        (forward.nextEventNanos() == timeNanos ? forward : reverse).runEvent(timeNanos, listener);
    }

    private Pipe<F> pipe(int port) {
        return port == 0 ? forward : reverse;
    }
}

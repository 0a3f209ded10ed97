package dev.fadewire.emulator.internal.engine;

import dev.fadewire.emulator.internal.channel.Hearing;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.link.LinkDirection;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.queue.PortQueue;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Position;
import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * The engine of a point-to-point link, with two independent directions between the ends A and B. At equal times the
 * forward one goes first. A frame costs constant time, and no allocation once the queues have grown.
 */
public final class LinkEngine<F extends Frame> extends Engine<F> {
    private final LinkDirection<F> forward;
    private final LinkDirection<F> reverse;
    private final Position[] positions;

    public LinkEngine(List<Port> ports, Timeline timeline) {
        super(ports, timeline);
        forward = start(0);
        reverse = start(1);
        timeline.rateSchedule(0).ifPresent(forward::follow);
        timeline.rateSchedule(1).ifPresent(reverse::follow);
        positions = new Position[] {Position.ORIGIN, Position.ORIGIN};
    }

    private LinkEngine(LinkEngine<F> original) {
        super(original);
        forward = new LinkDirection<>(original.forward);
        reverse = new LinkDirection<>(original.reverse);
        positions = original.positions.clone();
    }

    /**
     * Decides at once whether a frame that an external MAC has sent arrives. Only the channel applies, and no queue,
     * rate or delay.
     */
    public void decideFate(int port, F frame, long startNanos, long durationNanos, FrameListener<F> listener) {
        direction(port).decideFate(frame, startNanos, durationNanos, listener);
    }

    /** The same for a reception that brings a chance of its own. The filter and an outage apply too. */
    public void decideFate(int port, F frame, Hearing hearing, FrameListener<F> listener) {
        advance(hearing.endNanos(), listener);
        direction(port).decideFate(frame, hearing, listener);
    }

    @Override
    public long busyUntilNanos(int port) {
        return direction(port).freeAtNanos();
    }

    @Override
    public long refillNanos(int port) {
        return direction(port).refillNanos(nowNanos());
    }

    @Override
    public PortStatus read(int port) {
        return PortStatus.of(queue(port), direction(port).latestTransmission(), null);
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
        LongSummaryStatistics latencies = new LongSummaryStatistics();
        latencies.accept(Math.min(forward.leastLatencyNanos(shortestBytes), reverse.leastLatencyNanos(shortestBytes)));
        forFastestConfigs(
                config -> latencies.accept(config.direction().leastLatencyNanos(config.queue(), shortestBytes)));
        return latencies.getMin();
    }

    @Override
    public long nextDeliveryNanos() {
        return Math.min(queue(0).nextDeliveryNanos(), queue(1).nextDeliveryNanos());
    }

    @Override
    public void deliverAhead(long horizonNanos, FrameListener<F> listener) {
        for (long next = nextDeliveryNanos(); next < horizonNanos; next = nextDeliveryNanos()) {
            queue(queue(0).nextDeliveryNanos() == next ? 0 : 1).deliverNext(listener);
        }
    }

    @Override
    public LinkEngine<F> copy() {
        return new LinkEngine<>(this);
    }

    @Override
    public void reseed(long seed) {
        forward.reseed(stream(0, seed));
        reverse.reseed(stream(1, seed));
    }

    @Override
    PortQueue<F> queue(int port) {
        return direction(port).queue();
    }

    @Override
    boolean isSending(int port, long timeNanos) {
        return direction(port).isSending(timeNanos);
    }

    @Override
    void admit(int port, F frame, long timeNanos, FrameListener<F> listener) {
        queue(port).offer(frame, timeNanos, direction(port), listener);
    }

    @Override
    public void change(Change change) {
        LinkDirection<F> direction = direction(change.port());
        direction.configure(change.config().queue(), change.config().direction(), nowNanos());
        if (change.reseeds()) {
            direction.reseed(stream(change.port(), change.config().seed()));
        }
        if (change.restartsChannel()) {
            direction.restartChannel();
        }
        if (change.reseeds() || change.restartsChannel()) {
            direction.joinPath(pathOf(change.config()), nowNanos());
        }
    }

    @Override
    long nextOwnEventNanos() {
        return Math.min(forward.nextEventNanos(), reverse.nextEventNanos());
    }

    @Override
    void runEvent(long timeNanos, long latestNanos, FrameListener<F> listener) {
        (forward.nextEventNanos() == timeNanos ? forward : reverse).runEvent(timeNanos, listener);
    }

    private LinkDirection<F> direction(int port) {
        return port == 0 ? forward : reverse;
    }

    private LinkDirection<F> start(int port) {
        PortConfig config = ports().get(port).initial();
        LinkDirection<F> direction =
                new LinkDirection<>(port, config.queue(), config.direction(), stream(port, config.seed()));
        direction.joinPath(pathOf(config), 0);
        return direction;
    }

    /** Both directions draw their fade from the same stream. */
    private RandomStream pathOf(PortConfig config) {
        return stream(0, config.seed()).named("fade");
    }
}

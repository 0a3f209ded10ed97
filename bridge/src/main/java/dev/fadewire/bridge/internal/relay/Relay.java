package dev.fadewire.bridge.internal.relay;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Link;
import dev.fadewire.emulator.internal.link.LinkListener;
import dev.fadewire.emulator.internal.link.Loss;
import dev.fadewire.emulator.internal.link.Reading;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.serializers.internal.NetworkView;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A link that carries packets. Each wire segment of a super-frame is a frame of its own to the engine, so offload changes
 * no result. Not thread-safe.
 */
public final class Relay {
    /** An 802.11 frame of an unknown version need be no more than its frame control field. */
    private static final int SHORTEST_FRAME = 2;

    private final Link<Segment> link;
    private final PacketPool pool;
    private final Air air;
    private final Egress forward;
    private final Egress reverse;
    private final ArrayDeque<Segment> spareSegments = new ArrayDeque<>();
    private final Map<Direction, Position> positions = new EnumMap<>(Direction.class);
    private final NetworkView view = new NetworkView();
    private final Events events = new Events();

    public Relay(LinkPlan plan, PacketPool pool, Outlet a, Outlet b, AirListener listener, Consumer<String> warnings) {
        this.pool = pool;
        link = new Link<>(plan.name(), plan.forward(), plan.reverse(), plan.timeline());
        air = new Air(pool, listener, warnings);
        forward = new Egress(b, link.counters(Direction.FORWARD), pool);
        reverse = new Egress(a, link.counters(Direction.REVERSE), pool);
    }

    /** Takes over a packet, and delivers all that is due by this time. */
    public void accept(Direction direction, Packet packet, Framing framing, long timeNanos) {
        if (pool.isExhausted()) {
            counters(direction).countRefused(Loss.OVERLOAD, packet.segments());
        } else {
            for (int index = 0; index < packet.segments(); index++) {
                link.offer(direction, spareSegment().hold(packet, framing, index), timeNanos, events);
            }
        }
        packet.release();
        advance(timeNanos);
    }

    /** Delivers all that is due by this time. */
    public void advance(long timeNanos) {
        link.advance(timeNanos, events);
        flush();
    }

    /** Delivers the frames that were already sent and are due before a time, which has not come yet. */
    public void deliverAhead(long horizonNanos) {
        link.deliverAhead(horizonNanos, events);
        flush();
    }

    /** Takes over a packet that another MAC has sent, and gives it its fate without carrying it. */
    Reception judge(Direction direction, Packet packet, long startNanos, long durationNanos) {
        Segment segment = new Segment(view).hold(packet, Framing.ofAnyBytes(packet), 0);
        Verdict verdict = new Verdict();
        link.judge(direction, segment, startNanos, durationNanos, verdict);
        segment.release();
        packet.release();
        return requireNonNull(verdict.reception);
    }

    /** Moves the end that a direction starts from, and says whether that matters. One that never moved is at the origin. */
    boolean move(Direction from, Position position, long timeNanos) {
        advance(timeNanos);
        positions.put(from, position);
        return link.setDistance(position.metresTo(positions.getOrDefault(from.opposite(), Position.ORIGIN)));
    }

    /** No frame arrives sooner after it was accepted. */
    public long leastLatencyNanos() {
        return link.leastLatencyNanos(SHORTEST_FRAME);
    }

    public long nextEventNanos() {
        return link.nextEventNanos();
    }

    public long nextDeliveryNanos() {
        return link.nextDeliveryNanos();
    }

    /** Changes options from this time on. */
    public void change(Direction direction, Settings options, long timeNanos) {
        advance(timeNanos);
        link.change(direction, options);
    }

    public Reading read(Direction direction) {
        return link.read(direction);
    }

    /** The live counters. */
    public Counters counters(Direction direction) {
        return link.counters(direction);
    }

    private Segment spareSegment() {
        return spareSegments.isEmpty() ? new Segment(view) : spareSegments.removeLast();
    }

    private void flush() {
        forward.flush();
        reverse.flush();
    }

    private final class Verdict implements LinkListener<Segment> {
        private @Nullable Reception reception;

        @Override
        public void transmitted(Direction direction, Segment segment, Transmission transmission, boolean arrives) {
            air.show(direction, segment, transmission, arrives);
            reception = Reception.of(transmission, arrives);
        }
    }

    private final class Events implements LinkListener<Segment> {
        @Override
        public void transmitted(Direction direction, Segment segment, Transmission transmission, boolean arrives) {
            air.transmit(direction, segment, transmission, arrives, direction.choose(forward, reverse));
        }

        /** With bytes of its own, since either may be damaged. */
        @Override
        public Segment duplicate(Segment segment) {
            Packet whole = segment.packet();
            Packet copy = pool.take(Math.min(whole.frame().limit(), whole.segmentBytes(segment.index())))
                    .fillFrom(whole, segment.index(), 1);
            Segment twin = spareSegment().hold(copy, Framing.ofAnyBytes(copy), 0);
            copy.release();
            return twin;
        }

        @Override
        public void delivered(Direction direction, Segment segment, long timeNanos) {
            direction.choose(forward, reverse).add(segment, timeNanos);
            recycle(segment);
        }

        @Override
        public void lost(Direction direction, Segment segment, Loss reason) {
            recycle(segment);
        }

        private void recycle(Segment segment) {
            segment.release();
            spareSegments.addLast(segment);
        }
    }
}

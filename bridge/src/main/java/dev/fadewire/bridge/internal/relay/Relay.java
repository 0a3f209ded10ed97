package dev.fadewire.bridge.internal.relay;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.frame.RadioFraming;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.engine.LinkEngine;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.LinkType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A link or a medium that carries packets. Each wire segment of a super-frame is a frame of its own to the engine, so offload
 * changes no result. Not thread-safe.
 */
public final class Relay {
    /** An 802.11 frame of an unknown version need be no more than its frame control field. */
    private static final int SHORTEST_FRAME = 2;

    private final RunningPlan<Segment> running;
    private final Engine<Segment> engine;
    private final PacketPool pool;
    private final SegmentPool segments;
    private final ChannelEffects air;
    private final CaptureReorderBuffer views;
    private final List<FrameSink> outlets;
    private final Egress[] egresses;
    private final List<Egress> unflushed = new ArrayList<>();
    private final Events events = new Events();
    private final WarningLog mishaps;
    private @Nullable FateListener fates;

    /** An outlet that takes any kind of frame is of the kind that it is sent. */
    private boolean wasLatestRaw;

    /** There is an outlet for each of the plan's ports. */
    public Relay(Plan plan, PacketPool pool, List<FrameSink> outlets, CaptureSink listener, WarningLog mishaps) {
        this.pool = pool;
        this.outlets = outlets;
        this.mishaps = mishaps;
        running = plan.start();
        engine = running.engine();
        segments = new SegmentPool(pool);
        air = new ChannelEffects(pool, listener, mishaps::warn);
        views = new CaptureReorderBuffer(segments, listener);
        egresses = outlets.stream()
                .map(outlet -> new Egress(outlet, pool, mishaps))
                .toArray(Egress[]::new);
    }

    /** Takes over a packet, and delivers all that is due by this time. */
    public void accept(int port, Packet packet, Framing framing, long timeNanos) {
        wasLatestRaw = framing instanceof RadioFraming;
        if (pool.isExhausted()) {
            engine.counters(port).countRefused(DropReason.OVERLOAD, packet.segments());
            mishaps.tell(
                    "overload",
                    pool,
                    () -> "the frames inside have filled the " + (pool.budgetBytes() >> 20)
                            + " MiB that they may take, so new ones are lost, and count as overload. Lower --delay or --queue, or set a --rate.");
        } else {
            for (int index = 0; index < packet.segments(); index++) {
                engine.offer(port, segments.of(packet, framing, index).boundFor(1 - port), timeNanos, events);
            }
        }
        packet.release();
        advance(timeNanos);
    }

    /** Delivers all that is due by this time. */
    public void advance(long timeNanos) {
        engine.advance(timeNanos, events);
        flush();
    }

    /** Delivers the frames that were already sent and are due before a time, which has not come yet. */
    public void deliverAhead(long horizonNanos) {
        engine.deliverAhead(horizonNanos, events);
        flush();
    }

    /** Shows the frames that wait for an earlier one, which will now never end. */
    public void finish() {
        views.release(TimedQueue.NEVER);
    }

    /** No frame arrives sooner after it was accepted. */
    public long leastLatencyNanos() {
        return engine.leastLatencyNanos(SHORTEST_FRAME);
    }

    /** To look at, and to change once {@link #advance} has brought it to the time. */
    public Engine<?> engine() {
        return engine;
    }

    /** From now on, this listener hears the fate of each frame, in place of any other. */
    public void onFate(FateListener listener) {
        fates = listener;
    }

    public RunningPlan<?> running() {
        return running;
    }

    /** There is one for each port. */
    List<FrameSink> outlets() {
        return outlets;
    }

    /** Takes over a packet that another MAC has sent to this end of a link, and gives it its fate without carrying it. */
    Reception judge(int port, Packet packet, long startNanos, long durationNanos) {
        Segment segment = segments.takeOver(packet);
        Verdict verdict = new Verdict();
        ((LinkEngine<Segment>) engine).decideFate(1 - port, segment, startNanos, durationNanos, verdict);
        segments.recycle(segment);
        return requireNonNull(verdict.reception);
    }

    private void flush() {
        for (int i = 0; i < unflushed.size(); i++) {
            unflushed.get(i).flush();
        }
        unflushed.clear();
        if (views.isHolding()) {
            views.release(engine.airedUntilNanos());
        }
    }

    private final class Verdict implements FrameListener<Segment> {
        private @Nullable Reception reception;

        @Override
        public void transmitted(int port, Segment segment, Transmission transmission, boolean arrives) {
            air.show(port, segment, transmission, arrives);
            reception = Reception.of(transmission, arrives);
        }
    }

    private final class Events implements FrameListener<Segment> {
        @Override
        public void transmitted(int port, Segment segment, Transmission transmission, boolean arrives) {
            air.transmit(port, segment, transmission, arrives, egresses[segment.destination()]);
        }

        @Override
        public Segment duplicate(Segment segment) {
            return segments.copyOf(segment).boundFor(segment.destination());
        }

        @Override
        public void delivered(int port, Segment segment, long timeNanos) {
            if (fates != null) {
                fates.delivered(port, segment.destination(), timeNanos, segment.isDamaged(), segments.bytesOf(segment));
            }
            Egress egress = egresses[segment.destination()];
            if (egress.isEmpty()) {
                unflushed.add(egress);
            }
            egress.add(segment, engine.counters(port), timeNanos);
            segments.recycle(segment);
        }

        @Override
        public void lost(int port, Segment segment, DropReason reason) {
            if (fates != null) {
                fates.lost(port, engine.nowNanos(), reason, segments.bytesOf(segment));
            }
            if (reason == DropReason.UNCONVERTIBLE) {
                FrameSink sender = outlets.get(port);
                mishaps.tell(
                        "no data",
                        sender,
                        () -> "a frame from " + sender.describe()
                                + " has reached an Ethernet station, but brings it no new data. Such frames count as unconvertible, as a MAC's ACKs rightly do. To get them, give that station an end for 802.11.");
            }
            segments.recycle(segment);
        }

        @Override
        public void warn(String sentence) {
            mishaps.tell(sentence, Relay.this, () -> sentence);
        }

        @Override
        public void released(Segment segment) {
            segments.recycle(segment);
        }

        @Override
        public boolean bringsOwnMac(int station) {
            int linkType = egresses[station].linkType();
            return linkType == FrameSink.ANY_LINK_TYPE ? wasLatestRaw : linkType != LinkType.ETHERNET;
        }

        @Override
        public Segment copyFor(int station, SentFrame<Segment> sent, Transmission reception) {
            Segment copy = segments.copyOf(sent).boundFor(station);
            air.prepare(copy, reception, egresses[station]);
            return copy;
        }

        @Override
        public Segment copyFor(int station, Segment spared) {
            return segments.copyOf(spared).boundFor(station);
        }

        @Override
        public void sending(SentFrame<Segment> sent, Transmission asSent) {
            views.show(sent.sender(), sent, asSent);
        }

        @Override
        public void heard(int station, SentFrame<Segment> sent, Transmission reception) {
            views.show(station, sent, reception);
        }

        @Override
        public void aired(SentFrame<Segment> sent, Transmission reception) {
            views.show(CaptureSink.ALL_STATIONS, sent, reception);
        }

        @Override
        public void sensed(int station, boolean isBusy, long timeNanos) {
            flush(); // what arrived before goes first
            outlets.get(station).sense(isBusy, timeNanos);
        }
    }
}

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
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.LinkType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Connects the engine of one link or medium to real packets. The engine sees each segment of a super-frame as a
 * separate frame, so offload changes no result. Not thread-safe.
 */
public final class Relay {
    /** An 802.11 frame of an unknown version need be no more than its frame control field. */
    private static final int SHORTEST_FRAME = 2;

    private final Plan plan;
    private final PacketPool pool;
    private final SegmentPool segments;
    private final ChannelEffects effects;
    private final CaptureReorderBuffer reorderBuffer;
    private final List<FrameSink> sinks;
    private final Egress[] egresses;
    private final List<Egress> unflushed = new ArrayList<>();
    private final Events events = new Events();
    private final WarningLog warningLog;
    /** Null unless a port has bare IP packets. */
    private final @Nullable Neighbours neighbours;

    /** The addresses that simulators have named, each with its port. */
    private final Map<Long, Integer> addresses = new HashMap<>();

    private RunningPlan<Segment> running;
    private Engine<Segment> engine;
    private long seedSalt;
    private Runnable changeListener = () -> {};
    private long changesTold;
    private @Nullable FateListener fates;

    /** Whether the latest frame was 802.11. A sink that takes any link type is assumed to be of the same kind. */
    private boolean wasLatestRaw;

    /** {@code sinks} has one entry for each port of the plan. */
    public Relay(Plan plan, PacketPool pool, List<FrameSink> sinks, CaptureSink listener, WarningLog warningLog) {
        this.plan = plan;
        this.pool = pool;
        this.sinks = sinks;
        this.warningLog = warningLog;
        running = plan.start();
        engine = running.engine();
        segments = new SegmentPool(pool);
        effects = new ChannelEffects(pool, listener, warningLog::warn);
        reorderBuffer = new CaptureReorderBuffer(segments, listener);
        egresses =
                sinks.stream().map(sink -> new Egress(sink, pool, warningLog)).toArray(Egress[]::new);
        neighbours = sinks.stream().anyMatch(sink -> LinkType.isRawIp(sink.linkType()))
                ? new Neighbours(sinks, engine, pool, this::offer, warningLog)
                : null;
    }

    /** Takes ownership of a packet and offers it to the engine. Then delivers all frames that are due by this time. */
    public void accept(int port, Packet packet, Framing framing, long timeNanos) {
        if (neighbours == null) {
            offer(port, packet, framing, timeNanos);
        } else {
            neighbours.accept(port, packet, framing, timeNanos);
        }
        advance(timeNanos);
    }

    private void offer(int port, Packet packet, Framing framing, long timeNanos) {
        wasLatestRaw = framing instanceof RadioFraming;
        if (pool.isExhausted()) {
            engine.counters(port).countRefused(DropReason.OVERLOAD, packet.segments());
            warningLog.warnOnce(
                    "overload",
                    pool,
                    () -> "queued and delayed frames have filled the " + (pool.budgetBytes() >> 20)
                            + " MiB of memory allowed for them, so new ones are lost, and count as overload. Lower --delay or --queue, or set a --rate.");
        } else {
            for (int index = 0; index < packet.segments(); index++) {
                engine.offer(port, segments.of(packet, framing, index).boundFor(1 - port), timeNanos, events);
            }
        }
        packet.release();
    }

    /** Delivers all that is due by this time. */
    public void advance(long timeNanos) {
        if (neighbours != null) {
            neighbours.advance(timeNanos);
        }
        engine.advance(timeNanos, events);
        flush();
        tellOfChanges();
    }

    /** When {@link #advance} next has work, or {@link TimedQueue#NEVER}. */
    public long nextEventNanos() {
        return Math.min(engine.nextEventNanos(), neighbours == null ? TimedQueue.NEVER : neighbours.nextEventNanos());
    }

    /** Changes a port's options at the time that the relay has advanced to. */
    public void change(int port, Settings options) {
        running.change(port, options);
        tellOfChanges();
    }

    /** Makes an address known before its port has sent from it. */
    void learn(long address, int port) {
        addresses.put(address, port);
        engine.learn(address, port);
    }

    /**
     * Mixes a salt into the seeds. The order of several salts does not matter. Only a relay that has had no frame yet may
     * restart, which also draws the first states, places and shadows anew.
     */
    void mixSeed(long salt, boolean restarts) {
        seedSalt += salt;
        Plan mixed = plan.map(settings -> settings.withSeedMixed(seedSalt));
        if (restarts) {
            running = mixed.start();
            engine = running.engine();
            addresses.forEach(engine::learn);
            return;
        }
        for (int port = 0; port < sinks.size(); port++) {
            change(
                    port,
                    Settings.DEFAULTS.with(
                            Setting.SEED, mixed.ports().get(port).settings().text(Setting.SEED)));
        }
    }

    /** Sets what is called after options have changed, by the timeline or by {@link #change}. */
    public void onChange(Runnable listener) {
        changeListener = listener;
    }

    /** Delivers early the frames in flight that are due before the horizon, without advancing the engine's clock. */
    public void deliverAhead(long horizonNanos) {
        engine.deliverAhead(horizonNanos, events);
        flush();
    }

    /** Writes the captured frames that were held back for a transmission which the end of the run has cut off. */
    public void finish() {
        if (neighbours != null) {
            neighbours.finish(engine.nowNanos());
        }
        reorderBuffer.release(TimedQueue.NEVER);
    }

    /** Returns a lower bound on any frame's latency, which is the lookahead in lockstep. */
    public long leastLatencyNanos() {
        return engine.leastLatencyNanos(SHORTEST_FRAME);
    }

    /** Returns the engine. Call {@link #advance} before changing it, so that it is at the current time. */
    public Engine<?> engine() {
        return engine;
    }

    /** Sets the listener for delivered and lost frames, and replaces any earlier one. */
    public void onFate(FateListener listener) {
        fates = listener;
    }

    public RunningPlan<?> running() {
        return running;
    }

    /** Whether a port's filter would take this packet. A super-frame is judged by its first segment. */
    boolean matchesFilter(int port, Packet packet, Framing framing, long timeNanos) {
        Segment first = segments.of(packet, framing, 0);
        boolean matches = engine.matchesFilter(port, first, timeNanos, events);
        segments.recycle(first);
        return matches;
    }

    /** Returns the sinks, indexed by port. */
    List<FrameSink> sinks() {
        return sinks;
    }

    /** Decides the fate of a packet that a simulator has carried to this port itself. Takes ownership of the packet. */
    Reception decideFate(int port, Packet packet, long startNanos, long durationNanos) {
        Segment segment = segments.takeOver(packet);
        FateRecorder recorder = new FateRecorder();
        ((LinkEngine<Segment>) engine).decideFate(1 - port, segment, startNanos, durationNanos, recorder);
        segments.recycle(segment);
        return requireNonNull(recorder.reception);
    }

    private void tellOfChanges() {
        if (changesTold != running.changes()) {
            changesTold = running.changes();
            changeListener.run();
        }
    }

    private void flush() {
        for (int i = 0; i < unflushed.size(); i++) {
            unflushed.get(i).flush();
        }
        unflushed.clear();
        if (reorderBuffer.isHolding()) {
            reorderBuffer.release(engine.outcomesKnownUntilNanos());
        }
    }

    private final class FateRecorder implements FrameListener<Segment> {
        private @Nullable Reception reception;

        @Override
        public void transmitted(int port, Segment segment, Transmission transmission, boolean arrives) {
            effects.show(port, segment, transmission, arrives);
            reception = Reception.of(transmission, arrives);
        }
    }

    private final class Events implements FrameListener<Segment> {
        @Override
        public void transmitted(int port, Segment segment, Transmission transmission, boolean arrives) {
            effects.transmit(port, segment, transmission, arrives, egresses[segment.destination()]);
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
                FrameSink sender = sinks.get(port);
                warningLog.warnOnce(
                        "no data",
                        sender,
                        () -> "a frame from " + sender.describe()
                                + " has reached an Ethernet station, but carries no new data for it. Such frames count as unconvertible, which is normal for ACKs. To receive them, give that station an 802.11 endpoint.");
            }
            segments.recycle(segment);
        }

        @Override
        public void warn(String sentence) {
            warningLog.warnOnce(sentence, Relay.this, () -> sentence);
        }

        @Override
        public void released(Segment segment) {
            segments.recycle(segment);
        }

        @Override
        public boolean hasExternalMac(int station) {
            int linkType = egresses[station].linkType();
            return linkType == FrameSink.ANY_LINK_TYPE ? wasLatestRaw : egresses[station].takesDot11();
        }

        @Override
        public Segment copyFor(int station, SentFrame<Segment> sent, Transmission reception) {
            Segment copy = segments.copyOf(sent).boundFor(station);
            effects.prepare(copy, reception, egresses[station]);
            return copy;
        }

        @Override
        public Segment copyFor(int station, Segment spared) {
            return segments.copyOf(spared).boundFor(station);
        }

        @Override
        public void ppduStarted(SentFrame<Segment> sent, Transmission asSent) {
            reorderBuffer.show(sent.sender(), sent, asSent);
        }

        @Override
        public void ppduReceived(int station, SentFrame<Segment> sent, Transmission reception) {
            reorderBuffer.show(station, sent, reception);
        }

        @Override
        public void ppduOutcome(SentFrame<Segment> sent, Transmission reception) {
            reorderBuffer.show(CaptureSink.ALL_STATIONS, sent, reception);
        }

        @Override
        public void sent(int station, Segment segment, boolean hasGivenUp, long timeNanos) {
            if (hasGivenUp || segment.isRaw()) {
                flush();
                sinks.get(station).sent(segment.packet(), hasGivenUp, timeNanos);
            }
        }

        @Override
        public void carrierChanged(int station, boolean isBusy, long timeNanos) {
            flush(); // frames that arrived earlier must be sent before the carrier change
            sinks.get(station).sense(isBusy, timeNanos);
        }
    }
}

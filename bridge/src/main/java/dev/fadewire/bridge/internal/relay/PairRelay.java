package dev.fadewire.bridge.internal.relay;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.channel.Hearing;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.engine.LinkEngine;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.FormatException;
import io.netty.util.collection.LongObjectHashMap;
import io.netty.util.collection.LongObjectMap;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives fates to the frames that a simulator's own radios carry among many stations. Two stations get a link when one first
 * hears the other, so pairs that never do cost nothing. Not thread-safe.
 *
 * <p>The capture is as on shared air: each frame once, with its fate at the station that it is for.
 */
public final class PairRelay {
    /** How long after its end a frame can still be heard. Light takes that for 3,000 km. */
    public static final long LINGER_NANOS = 10_000_000;

    private static final int NOBODY = -1;

    /** Describes the link between two stations. Its forward direction starts at the first, which has the lower number. */
    public interface Plans {
        Plan between(int first, int second);
    }

    /** The link between two stations. */
    public record Pair(int first, int second, RunningPlan<?> running) {}

    /** A frame from its start until nobody can hear it any more. */
    private static final class Announced {
        final long tag;
        final int sender;
        final int addressee;
        final Segment segment;
        final long startNanos;
        final long durationNanos;
        final List<String> comments = new ArrayList<>(0);
        boolean isShown;
        boolean hasArrived;

        Announced(long tag, int sender, int addressee, Segment segment, long startNanos, long durationNanos) {
            this.tag = tag;
            this.sender = sender;
            this.addressee = addressee;
            this.segment = segment;
            this.startNanos = startNanos;
            this.durationNanos = durationNanos;
        }
    }

    private final List<String> names;
    private final Plans plans;
    private final PacketPool pool;
    private final CaptureSink captureSink;
    private final WarningLog warningLog;
    private final SegmentPool segments;
    private final ChannelEffects effects;
    private final CaptureReorderBuffer reorderBuffer;
    private final LongObjectMap<RunningPlan<Segment>> links = new LongObjectHashMap<>();
    private final LongObjectMap<Announced> byTag = new LongObjectHashMap<>();
    private final LongObjectMap<Integer> byAddress = new LongObjectHashMap<>();
    private final ArrayDeque<Announced> onAir = new ArrayDeque<>();
    private final Transmission asSent = new Transmission();
    private final @Nullable Mobility[] mobilities;

    public PairRelay(List<String> names, Plans plans, PacketPool pool, CaptureSink captureSink, WarningLog warningLog) {
        this.names = names;
        this.plans = plans;
        this.pool = pool;
        this.captureSink = captureSink;
        this.warningLog = warningLog;
        segments = new SegmentPool(pool);
        effects = new ChannelEffects(pool, captureSink, warningLog::warn);
        reorderBuffer = new CaptureReorderBuffer(segments, captureSink);
        mobilities = new Mobility[names.size()];
    }

    public void learn(long address, int station) {
        byAddress.put(address, Integer.valueOf(station));
    }

    public void move(int station, Mobility mobility) {
        mobilities[station] = mobility;
    }

    /** Takes a copy of an MPDU whose PPDU starts now and lasts so long. */
    public void announce(
            int sender,
            long tag,
            int linkType,
            ByteBuffer frame,
            TxVector txVector,
            long startNanos,
            long durationNanos)
            throws FormatException {
        retire(startNanos);
        if (tag == 0 || byTag.containsKey(tag) || pool.isExhausted()) {
            throw new FormatException(
                    pool.isExhausted()
                            ? "has more frames on the air than fit into memory; check their durations"
                            : "announced a frame with the tag " + tag
                                    + "; give each frame of role 2 a tag of its own, other than 0");
        }
        Segment segment =
                segments.takeOver(pool.take(frame.remaining()).fill(linkType, frame, frame.remaining(), txVector));
        int addressee =
                Objects.requireNonNullElse(byAddress.get(segment.header().receiver()), NOBODY);
        Announced announced = new Announced(tag, sender, addressee, segment, startNanos, durationNanos);
        byTag.put(tag, announced);
        onAir.add(announced);
        if (captureSink.isListening(sender, sender)) {
            show(announced, sender, asSent(announced), List.of());
        }
    }

    /** Decides the fate of an announced frame at one receiver. */
    public Reception hear(int receiver, long tag, Hearing hearing) throws FormatException {
        Announced frame = byTag.get(tag);
        if (frame == null || frame.sender == receiver) {
            throw new FormatException(
                    "asked for the fate of the frame with the tag " + tag + ", which no other station has"
                            + " on the air; announce each frame as it starts, with its duration");
        }
        int first = Math.min(frame.sender, receiver);
        int second = Math.max(frame.sender, receiver);
        LinkEngine<Segment> engine =
                (LinkEngine<Segment>) linkBetween(first, second).engine();
        place(engine, 0, mobilities[first], hearing.endNanos());
        place(engine, 1, mobilities[second], hearing.endNanos());
        FateRecorder recorder = new FateRecorder(frame, receiver);
        engine.decideFate(frame.sender == first ? 0 : 1, frame.segment, hearing, recorder);
        return requireNonNull(recorder.reception);
    }

    /** The pairs that have heard each other, in the order of their stations. */
    public List<Pair> pairs() {
        return links.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(link -> new Pair(
                        (int) (link.getKey() / names.size()), (int) (link.getKey() % names.size()), link.getValue()))
                .toList();
    }

    /** For each station, what has become of its frames at all receivers. */
    public List<Counters> counters() {
        List<Counters> sums = new ArrayList<>(Collections.nCopies(names.size(), new Counters()));
        for (Pair pair : pairs()) {
            sums.set(pair.first, sums.get(pair.first).plus(pair.running.engine().counters(0)));
            sums.set(
                    pair.second,
                    sums.get(pair.second).plus(pair.running.engine().counters(1)));
        }
        return sums;
    }

    /** Writes what is left to the captures, but for the frames that the end of the run has cut off. */
    public void finish(long nowNanos) {
        onAir.removeIf(frame -> frame.startNanos + frame.durationNanos > nowNanos);
        retire(TimedQueue.NEVER);
    }

    private RunningPlan<Segment> linkBetween(int first, int second) {
        long key = (long) first * names.size() + second;
        RunningPlan<Segment> link = links.get(key);
        if (link == null) {
            link = plans.between(first, second).start();
            links.put(key, link);
        }
        return link;
    }

    private static void place(Engine<?> engine, int port, @Nullable Mobility mobility, long nowNanos) {
        if (mobility != null) {
            engine.move(port, mobility.at(nowNanos));
        }
    }

    private void retire(long nowNanos) {
        while (!onAir.isEmpty()
                && onAir.element().startNanos + onAir.element().durationNanos < nowNanos - LINGER_NANOS) {
            Announced frame = onAir.remove();
            byTag.remove(frame.tag);
            if (!frame.isShown && captureSink.isListening(frame.sender, CaptureSink.ALL_STATIONS)) {
                Transmission shown = asSent(frame);
                boolean isLost = frame.addressee != NOBODY || !frame.hasArrived;
                if (isLost) {
                    shown.erase(
                            frame.addressee == NOBODY
                                    ? "no station received it"
                                    : names.get(frame.addressee)
                                            + " did not receive its preamble, or left it for another frame");
                }
                frame.comments.addAll(0, isLost ? ChannelEffects.comments(shown, false) : List.of());
                show(frame, CaptureSink.ALL_STATIONS, shown, frame.comments);
            }
            segments.recycle(frame.segment);
        }
        reorderBuffer.release(onAir.isEmpty() ? nowNanos : onAir.element().startNanos);
    }

    private Transmission asSent(Announced frame) {
        asSent.begin(frame.segment, frame.startNanos, frame.durationNanos, 0);
        return asSent;
    }

    private void show(Announced frame, int heardBy, Transmission transmission, List<String> comments) {
        reorderBuffer.hold(frame.sender, heardBy, segments.copyOf(frame.segment), transmission, comments);
    }

    private final class FateRecorder implements FrameListener<Segment> {
        private final Announced frame;
        private final int receiver;
        private @Nullable Reception reception;

        FateRecorder(Announced frame, int receiver) {
            this.frame = frame;
            this.receiver = receiver;
        }

        @Override
        public void transmitted(int port, Segment segment, Transmission transmission, boolean arrives) {
            reception = Reception.of(transmission, arrives);
            frame.hasArrived |= arrives;
            effects.checkRate(segment.txVector(), transmission);
            if (captureSink.isListening(frame.sender, receiver)) {
                show(frame, receiver, transmission, ChannelEffects.comments(transmission, arrives));
            }
            if (!captureSink.isListening(frame.sender, CaptureSink.ALL_STATIONS)) {
                return;
            }
            if (receiver == frame.addressee) {
                frame.isShown = true;
                show(frame, CaptureSink.ALL_STATIONS, transmission, ChannelEffects.comments(transmission, arrives));
            } else if (frame.addressee == NOBODY && !arrives) {
                frame.comments.add("lost at " + names.get(receiver) + ": " + transmission.explain());
            }
        }

        @Override
        public void warn(String sentence) {
            warningLog.warnOnce(sentence, PairRelay.this, () -> sentence);
        }
    }
}

package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Detects and breaks a forwarding loop that brings a port's frames back to it. Not thread-safe.
 *
 * <p>A looped copy looks the same as a frame that a host really sent twice. So repeats only make the guard send a
 * {@link LoopProbe} out of the other ports, and frames are dropped only if the probe comes back. Then, for each
 * frame admitted, it drops as many copies as returned of the probe, so real repeats still pass. The probe is sent
 * again every second.
 */
public final class LoopGuard {
    private static final long SECOND = 1_000_000_000;

    /**
     * A frame is probed once it has this many repeats, and has either repeated for a second or the port has seen
     * {@link #MANY_REPEATS}.
     */
    private static final int SUSPECT_REPEATS = 16;

    private static final int MANY_REPEATS = 128;

    /**
     * A program on a socket may mistake a probe for data, and often repeats itself on purpose, so it is probed much
     * later.
     */
    private static final int ENDLESS_REPEATS = 1000;

    private static final long ENDLESS_NANOS = 5 * SECOND;

    /** After a probe, a frame's repeat count must grow by this factor before the next probe. */
    private static final int BACKOFF = 4;

    private static final long SLACK_NANOS = 100_000_000;
    private static final int ROUTED_ROUNDS = 8;

    /** Only this many frames are examined in each period. Looping frames return, so sampling still finds them. */
    private static final int SAMPLE_FRAMES = 1024;

    private static final long SAMPLE_PERIOD_NANOS = SECOND / 10;

    private final Relay relay;
    private final int port;
    private final PacketPool pool;
    private final RecentFrames recent;
    private final WarningLog warningLog;
    private final NetworkView view = new NetworkView();
    private final long token = ThreadLocalRandom.current().nextLong();
    private int repeatsSinceProbe;
    private long periodEndNanos;
    private int sampled;

    // The VLAN tags of the latest probe.
    private ByteBuffer tags = Bytes.NONE;
    private boolean probesPrograms;
    private long probedNanos;

    // When the latest probe that came back was sent.
    private long answeredProbeNanos;
    private long roundTripNanos;

    /** How many copies the loop makes of a frame; 0 where none is known. */
    private int copies;

    /** Until this time, all copies of often repeated frames are dropped, to clear the broadcast storm. */
    private long stormEndsNanos;

    public LoopGuard(Relay relay, int port, PacketPool pool, RecentFrames recent, WarningLog warningLog) {
        this.relay = relay;
        this.port = port;
        this.pool = pool;
        this.recent = recent;
        this.warningLog = warningLog;
    }

    /** Says whether a packet may enter the link. One that may not has been counted, unless it is the guard's own probe. */
    boolean admits(Packet packet, Framing framing, int sender, long nowNanos) {
        framing.network(packet.frame(), view);
        if (LoopProbe.isOneWith(token, packet.frame(), view)) {
            noteAnswer(LoopProbe.sentNanos(packet.frame(), view), nowNanos);
            return false;
        }
        if (nowNanos >= periodEndNanos) {
            periodEndNanos = nowNanos + SAMPLE_PERIOD_NANOS;
            sampled = 0;
        }
        return (copies == 0 && sampled++ >= SAMPLE_FRAMES) || examine(packet, framing, sender, nowNanos);
    }

    private boolean examine(Packet packet, Framing framing, int sender, long nowNanos) {
        int packetOffset = view.offset();
        boolean isData = view.etherType() != 0;
        RecentFrames.Entry frame = recent.note(token, packet, framing, view, sender, nowNanos);
        if (frame.hopLimitDecreases == ROUTED_ROUNDS) {
            warningLog.warnOnce(
                    "routing loop",
                    this,
                    () -> "a packet has come to " + name() + " again and again, each time with a lower"
                            + " hop limit. That is a routing loop, which goes on until the limit runs out. Check the routes on both sides.");
        }
        if (copies > 0) {
            return admitsInLoop(frame, packet.segments(), nowNanos);
        }
        if (frame.repeats > 0 && frame.hopLimitDecreases == 0 && isWorthProbing(frame, sender, isData, nowNanos)) {
            int addressBytes = 2 * MacAddress.BYTES;
            tags = packet.linkType() == LinkType.ETHERNET
                    ? ByteBuffer.wrap(Bytes.toArray(
                            packet.frame().slice(addressBytes, packetOffset - EthernetFrame.HEADER_BYTES)))
                    : Bytes.NONE;
            probe(nowNanos);
        }
        return true;
    }

    private boolean isWorthProbing(RecentFrames.Entry frame, int sender, boolean isData, long nowNanos) {
        repeatsSinceProbe++;
        long ageNanos = nowNanos - frame.firstNanos;
        boolean isSuspect =
                frame.repeats >= SUSPECT_REPEATS && (repeatsSinceProbe >= MANY_REPEATS || ageNanos >= SECOND);
        boolean isEndless = isData && frame.repeats >= ENDLESS_REPEATS && ageNanos >= ENDLESS_NANOS;
        if (isEndless && !frame.wasEndless) {
            frame.wasEndless = true;
        } else if (!isSuspect || frame.repeats < frame.nextProbeAt) {
            return false;
        }
        frame.nextProbeAt = (long) BACKOFF * frame.repeats;
        repeatsSinceProbe = 0;
        probesPrograms = isEndless || sender != frame.sender;
        return true;
    }

    private boolean admitsInLoop(RecentFrames.Entry frame, int segments, long nowNanos) {
        long renewalNanos = Math.max(SECOND, 4 * roundTripNanos);
        if (nowNanos - probedNanos > renewalNanos) {
            if (answeredProbeNanos != probedNanos) {
                copies = 0;
                return true;
            }
            probe(nowNanos); // sent before this frame, so that the probe returns first
        }
        boolean isProven = nowNanos - answeredProbeNanos < renewalNanos + 2 * roundTripNanos + SLACK_NANOS;
        frame.echoesDue = nowNanos < frame.echoesUntilNanos ? frame.echoesDue : 0;

        if ((isProven && frame.echoesDue > 0) || (nowNanos < stormEndsNanos && frame.repeats >= SUSPECT_REPEATS)) {
            frame.echoesDue = Math.max(0, frame.echoesDue - 1);
            relay.engine().counters(port).countRefused(DropReason.LOOP, segments);
            return false;
        }
        frame.echoesDue += copies;
        frame.echoesUntilNanos = nowNanos + mostRoundNanos();
        return true;
    }

    /** Returns an upper bound on the time that a frame takes to go round the loop. */
    private long mostRoundNanos() {
        return 2 * (relay.engine().counters(port).latestDelayNanos() + roundTripNanos) + SLACK_NANOS;
    }

    private void probe(long nowNanos) {
        probedNanos = nowNanos;
        for (int other = 0; other < relay.sinks().size(); other++) {
            FrameSink sink = relay.sinks().get(other);
            if (other != port
                    && !LinkType.isRawIp(sink.linkType()) // a probe is no IP packet
                    && (sink.receiverKind() == FrameSink.ReceiverKind.HOSTS
                            || (sink.receiverKind() == FrameSink.ReceiverKind.PROGRAM && probesPrograms))) {
                ByteBuffer bytes = LoopProbe.write(sink.linkType(), tags, token, nowNanos);
                Packet probe = pool.take(bytes.limit()).fill(sink.linkType(), bytes, bytes.limit(), null);
                sink.send(probe, nowNanos, new Counters());
                probe.release();
            }
        }
    }

    private void noteAnswer(long sentNanos, long nowNanos) {
        if (sentNanos < answeredProbeNanos) {
            return;
        }

        roundTripNanos = nowNanos - sentNanos;
        stormEndsNanos = copies == 0 ? nowNanos + mostRoundNanos() : stormEndsNanos;
        copies = sentNanos == answeredProbeNanos ? copies + 1 : 1;
        answeredProbeNanos = sentNanos;
        warningLog.warnOnce(
                "loop",
                relay,
                () -> "frames that the link delivers come back in at " + name() + ", so something else"
                        + " joins its ends, and closes a loop. Such frames are now dropped. Remove that other path: often it is a"
                        + " bridge, a peer= that names the link's own port, or two radios on one channel.");
    }

    private String name() {
        return relay.sinks().get(port).describe();
    }
}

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
 * Cuts a loop that brings the frames which enter at one port back to it, by whatever path. Not thread-safe.
 *
 * <p>No frame shows whether it is a copy from a loop or a twin from a host. So a frame that keeps coming is only a suspicion,
 * on which the guard sends a {@link LoopProbe} out of the far ends. Only if that comes back does it drop frames: for each one
 * that it lets in, as many copies as came of the probe. So twins pass even then. The proof is renewed every second.
 */
public final class LoopGuard {
    private static final long SECOND = 1_000_000_000;

    /** A frame is suspect from so many repeats; and worth a probe when it has gone on for a second, or the port has had many. */
    private static final int SUSPECT_REPEATS = 16;

    private static final int MANY_REPEATS = 128;

    /** A program at a socket may take any frame for data, and often sends the same bytes on purpose. It is left alone for longer. */
    private static final int ENDLESS_REPEATS = 1000;

    private static final long ENDLESS_NANOS = 5 * SECOND;

    /** After a probe, a frame must have come so many times as often before the next. */
    private static final int BACKOFF = 4;

    private static final long SLACK_NANOS = 100_000_000;
    private static final int ROUTED_ROUNDS = 8;

    /** Of heavy traffic, only so many frames in each period are looked at. A loop's come again in any case. */
    private static final int SAMPLE_FRAMES = 1024;

    private static final long SAMPLE_PERIOD_NANOS = SECOND / 10;

    private final Relay relay;
    private final int port;
    private final PacketPool pool;
    private final RecentFrames recent;
    private final WarningLog mishaps;
    private final NetworkView view = new NetworkView();
    private final long token = ThreadLocalRandom.current().nextLong();
    private int repeatsSinceProbe;
    private long periodEndNanos;
    private int sampled;

    // Of the latest probe.
    private ByteBuffer tags = Bytes.NONE;
    private boolean probesPrograms;
    private long probedNanos;

    // Of the latest probe that came back.
    private long answeredProbeNanos;
    private long roundTripNanos;

    /** How many copies the loop makes of a frame; 0 where none is known. */
    private int copies;

    /** Until then, all copies of the frames that made the storm are dropped, however many of them are under way. */
    private long stormEndsNanos;

    public LoopGuard(Relay relay, int port, PacketPool pool, RecentFrames recent, WarningLog mishaps) {
        this.relay = relay;
        this.port = port;
        this.pool = pool;
        this.recent = recent;
        this.mishaps = mishaps;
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
        if (frame.falls == ROUTED_ROUNDS) {
            mishaps.tell(
                    "routing loop",
                    this,
                    () -> "a packet has come to " + name() + " again and again, each time with a lower"
                            + " hop limit. That is a routing loop, which goes on until the limit runs out. Check the routes on both sides.");
        }
        if (copies > 0) {
            return admitsInLoop(frame, packet.segments(), nowNanos);
        }
        if (frame.repeats > 0 && frame.falls == 0 && isWorthProbing(frame, sender, isData, nowNanos)) {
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
            probe(nowNanos); // ahead of this frame, so its answer is back before the frame is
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

    /** No frame takes longer to come round. */
    private long mostRoundNanos() {
        return 2 * (relay.engine().counters(port).latestDelayNanos() + roundTripNanos) + SLACK_NANOS;
    }

    private void probe(long nowNanos) {
        probedNanos = nowNanos;
        for (int other = 0; other < relay.outlets().size(); other++) {
            FrameSink outlet = relay.outlets().get(other);
            if (other != port
                    && (outlet.beyond() == FrameSink.Beyond.HOSTS
                            || (outlet.beyond() == FrameSink.Beyond.PROGRAM && probesPrograms))) {
                ByteBuffer bytes = LoopProbe.write(outlet.linkType(), tags, token, nowNanos);
                Packet probe = pool.take(bytes.limit()).fill(outlet.linkType(), bytes, bytes.limit(), null);
                outlet.send(probe, nowNanos, new Counters());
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
        mishaps.tell(
                "loop",
                relay,
                () -> "frames that the link delivers come back in at " + name() + ", so something else"
                        + " joins its ends, and closes a loop. Such frames are now dropped. Remove that other path: often it is a"
                        + " bridge, a peer= that names the link's own port, or two radios on one channel.");
    }

    private String name() {
        return relay.outlets().get(port).describe();
    }
}

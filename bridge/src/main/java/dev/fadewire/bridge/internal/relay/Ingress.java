package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.CountedNote;
import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes the frames that an endpoint receives, checks them, and passes them to one port of a relay. */
public final class Ingress {
    /** What an ingress needs from the driver. */
    public interface Clock {
        long nowNanos();

        /** Called after a batch of frames has entered the relay. */
        void afterBatch(Relay relay);
    }

    private final Relay relay;
    private final PacketPool pool;
    private final int port;
    private final Clock clock;
    private final WarningLog warningLog;
    private final @Nullable LoopGuard guard;
    private final boolean mayReachRealHost;

    /** Gets the frames that this port's filter does not match, where several links share an endpoint. */
    private @Nullable Ingress next;

    /** With a null guard, loops are not detected. */
    public Ingress(
            Relay relay, PacketPool pool, int port, Clock clock, WarningLog warningLog, @Nullable LoopGuard guard) {
        this.relay = relay;
        this.pool = pool;
        this.port = port;
        this.clock = clock;
        this.warningLog = warningLog;
        this.guard = guard;
        mayReachRealHost = IntStream.range(0, relay.sinks().size())
                .anyMatch(other ->
                        other != port && relay.sinks().get(other).receiverKind() != FrameSink.ReceiverKind.RECORD);
    }

    /** Returns an ingress that gives each frame to the first of these whose filter matches it, or else to the last. */
    public static Ingress sharedOut(List<Ingress> ingresses) {
        for (int i = 1; i < ingresses.size(); i++) {
            ingresses.get(i - 1).next = ingresses.get(i);
        }
        return ingresses.get(0);
    }

    /** Takes a copy of the buffer's remaining bytes, now. */
    public void receive(int linkType, ByteBuffer frame) {
        receive(linkType, frame, 0);
    }

    /**
     * Like {@link #receive(int, ByteBuffer)}, for an endpoint with several senders. The number identifies the sender.
     */
    public void receive(int linkType, ByteBuffer frame, int sender) {
        receiveAt(copyOf(linkType, frame, TxVector.NONE), clock.nowNanos(), sender);
    }

    /** Like {@link #receive(int, ByteBuffer)}, with a note that the packet still has when it is delivered. */
    public void receive(int linkType, ByteBuffer frame, CountedNote note) {
        receiveAt(pool.take(frame.remaining()).fill(linkType, frame, frame.remaining(), note), clock.nowNanos());
    }

    /** Counts a frame that has nowhere to go. The endpoint itself warns the user. */
    public void countUndeliverable() {
        relay.engine().counters(port).countRefused(DropReason.UNDELIVERABLE, 1);
    }

    /** Returns a read buffer for a device. All ingresses share these buffers. */
    public Packet deviceBuffer(int number) {
        return pool.deviceBuffer(number);
    }

    /** Returns the larger read buffer for BIG TCP. */
    public Packet bigDeviceBuffer() {
        return pool.bigDeviceBuffer();
    }

    /** Takes the virtio-net header and frame that a device has written into one of those buffers. */
    public void receiveFromDevice(int linkType, Packet buffer, int length) {
        try {
            buffer.fillFromDevice(linkType, length);
        } catch (FormatException e) {
            refuse(
                    "offload",
                    () -> e.getMessage()
                            + ". Switch segmentation off where it is sent, as with 'ethtool -K DEVICE tso off gso off'.");
            return;
        }
        int most = buffer.mostSegmentsInOne();
        if (buffer.segments() <= most) {
            receiveAt(pool.takeFromDeviceBuffer(buffer), clock.nowNanos());
            return;
        }
        for (int first = 0; first < buffer.segments(); first += most) {
            int count = Math.min(most, buffer.segments() - first);
            receiveAt(pool.take(count * buffer.segmentBytes(0)).fillFrom(buffer, first, count), clock.nowNanos());
        }
    }

    /** Says that no more frames are waiting for now. */
    public void endBatch() {
        for (Ingress each = this; each != null; each = each.next) {
            clock.afterBatch(each.relay);
        }
    }

    /**
     * Copies a frame into a packet for {@link #receiveAt} or {@link #decideFate}. The buffer's position is unchanged.
     */
    public Packet copyOf(int linkType, ByteBuffer frame, TxVector txVector) {
        Packet packet = pool.take(frame.remaining()).fill(linkType, frame, frame.remaining(), txVector);
        if (mayReachRealHost && linkType == LinkType.ETHERNET && lacksIpChecksum(packet.frame())) {
            warningLog.warnOnce(
                    "checksum",
                    warningLog,
                    () -> "an IPv4 packet has the checksum 0, and a real host will drop it. In ns-3, add:"
                            + " GlobalValue::Bind(\"ChecksumEnabled\", BooleanValue(true));");
        }
        return packet;
    }

    /** Passes a packet to the relay at this time, and takes ownership of it. */
    public void receiveAt(Packet packet, long timeNanos) {
        receiveAt(packet, timeNanos, 0);
    }

    /** Decides the fate of a packet that a simulator has carried to this end itself. Takes ownership of the packet. */
    public Reception decideFate(Packet packet, long startNanos, long durationNanos) {
        return relay.decideFate(port, packet, startNanos, durationNanos);
    }

    /** Makes an address known before its first frame. */
    public void learn(long address) {
        relay.learn(address, port);
    }

    /** Mixes a salt into the seeds of the links and media that these belong to, once for each. */
    public static void mixSeed(List<Ingress> ingresses, long salt, boolean restarts) {
        Set<Relay> mixed = new HashSet<>();
        for (Ingress ingress : ingresses) {
            if (mixed.add(ingress.relay)) {
                if (!restarts) {
                    ingress.relay.advance(ingress.clock.nowNanos());
                }
                ingress.relay.mixSeed(salt, restarts);
            }
        }
    }

    /** The options in force for the frames that enter here. */
    public Settings settings() {
        return relay.running().settings(port);
    }

    public Counters counters() {
        return relay.engine().counters(port);
    }

    public boolean sharesAir() {
        return relay.running().plan().isShared();
    }

    public void moveAt(Mobility mobility, long timeNanos) {
        relay.advance(timeNanos);
        if (!relay.engine().move(port, mobility)) {
            warningLog.warnOnce(
                    "move",
                    this,
                    () ->
                            "a station has moved, but its channel model does not depend on position. Use --channel dot11g:distance=1m, or wifi with a distance.");
        }
    }

    /** Counts a malformed frame, and warns once for each cause. */
    public void refuse(String cause, Supplier<String> sentences) {
        relay.engine().counters(port).countRefused(DropReason.MALFORMED, 1);
        warningLog.warnOnce(
                cause,
                this,
                () -> "a frame from " + relay.sinks().get(port).describe() + " is lost, and counts as malformed: "
                        + sentences.get());
    }

    private void receiveAt(Packet packet, long timeNanos, int sender) {
        try {
            Framing framing = Framing.of(packet);
            Ingress taker = this;
            while (taker.next != null && !taker.relay.matchesFilter(taker.port, packet, framing, timeNanos)) {
                taker = taker.next;
            }
            if (taker.guard == null || taker.guard.admits(packet, framing, sender, timeNanos)) {
                taker.relay.accept(taker.port, packet, framing, timeNanos);
            } else {
                packet.release();
            }
        } catch (FormatException e) {
            String kind = packet.linkType() == LinkType.ETHERNET
                    ? "Ethernet"
                    : packet.linkType() == LinkType.RADIOTAP ? "radiotap" : "802.11";
            packet.release();
            refuse(
                    "malformed",
                    () -> e.getMessage() + ". Check that the sender writes whole " + kind
                            + " frames; at a socket, frames=KIND chooses another kind.");
        }
    }

    private static boolean lacksIpChecksum(ByteBuffer frame) {
        int ip = EthernetFrame.HEADER_BYTES;
        return frame.limit() >= ip + 20
                && Bytes.u16(frame, ip - 2) == EthernetFrame.IPV4
                && Bytes.u8(frame, ip) == 0x45
                && Bytes.u16(frame, ip + 10) == 0
                && InternetChecksum.of(frame, ip, ip + 20) != 0;
    }
}

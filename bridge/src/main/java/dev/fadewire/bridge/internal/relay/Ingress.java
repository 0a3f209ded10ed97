package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where one end of a link, or one station, puts the frames that it receives. */
public final class Ingress {
    /** The driver's side of an inlet. */
    public interface Clock {
        long nowNanos();

        /** Hears that frames have entered, and that no more are waiting for now. */
        void afterBatch(Relay relay);
    }

    private final Relay relay;
    private final PacketPool pool;
    private final int port;
    private final Clock clock;
    private final WarningLog mishaps;
    private final @Nullable LoopGuard guard;

    /** Without a guard, it takes no notice of loops. */
    public Ingress(Relay relay, PacketPool pool, int port, Clock clock, WarningLog mishaps, @Nullable LoopGuard guard) {
        this.relay = relay;
        this.pool = pool;
        this.port = port;
        this.clock = clock;
        this.mishaps = mishaps;
        this.guard = guard;
    }

    /** Takes a copy of the buffer's remaining bytes, now. */
    public void receive(int linkType, ByteBuffer frame) {
        receive(linkType, frame, 0);
    }

    /** The same at an end with many senders, each of which has a number of its own. */
    public void receive(int linkType, ByteBuffer frame, int sender) {
        receiveAt(copyOf(linkType, frame, TxVector.NONE), clock.nowNanos(), sender);
    }

    /** A packet with room for any frame, for a device to write into. All inlets share them. */
    public Packet deviceBuffer(int number) {
        return pool.deviceBuffer(number);
    }

    /** Another, for a frame of BIG TCP. */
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
        clock.afterBatch(relay);
    }

    /** A packet for {@link #receiveAt} or {@link #judgeArrival}. The buffer is not moved. */
    public Packet copyOf(int linkType, ByteBuffer frame, TxVector hints) {
        Packet packet = pool.take(frame.remaining()).fill(linkType, frame, frame.remaining(), hints);
        if (linkType == LinkType.ETHERNET && lacksIpChecksum(packet.frame())) {
            mishaps.tell(
                    "checksum",
                    this,
                    () -> "an IPv4 packet has the checksum 0, and a real host will drop it. In ns-3, add:"
                            + " GlobalValue::Bind(\"ChecksumEnabled\", BooleanValue(true));");
        }
        return packet;
    }

    /** Takes over a packet. */
    public void receiveAt(Packet packet, long timeNanos) {
        receiveAt(packet, timeNanos, 0);
    }

    /** Takes over a packet that has come to this end by other means, and gives it the fate that the channel would have. */
    public Reception judgeArrival(Packet packet, long startNanos, long durationNanos) {
        return relay.judge(port, packet, startNanos, durationNanos);
    }

    public void moveAt(Position position, long timeNanos) {
        relay.advance(timeNanos);
        if (!relay.engine().move(port, position)) {
            mishaps.tell(
                    "move",
                    this,
                    () -> "a station has moved, but its channel takes no notice. Use --channel dot11g:distance=1m.");
        }
    }

    /** Counts a frame that could not even be read. The first for each cause is told, with what is wrong and the fix. */
    public void refuse(String cause, Supplier<String> sentences) {
        relay.engine().counters(port).countRefused(DropReason.MALFORMED, 1);
        mishaps.tell(
                cause,
                this,
                () -> "a frame from " + relay.outlets().get(port).describe() + " is lost, and counts as malformed: "
                        + sentences.get());
    }

    private void receiveAt(Packet packet, long timeNanos, int sender) {
        try {
            Framing framing = Framing.of(packet);
            if (guard == null || guard.admits(packet, framing, sender, timeNanos)) {
                relay.accept(port, packet, framing, timeNanos);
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

package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.emulator.internal.channel.RadioHints;
import dev.fadewire.emulator.internal.link.Loss;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Where one end of a link, or one station, puts the frames that it receives. */
public final class Inlet {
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
    private final Consumer<String> warnings;

    private boolean hasWarnedOfChecksums;
    private boolean hasWarnedOfMoves;

    public Inlet(Relay relay, PacketPool pool, int port, Clock clock, Consumer<String> warnings) {
        this.relay = relay;
        this.pool = pool;
        this.port = port;
        this.clock = clock;
        this.warnings = warnings;
    }

    /** Takes a copy of the buffer's remaining bytes, now. */
    public void receive(int linkType, ByteBuffer frame) {
        receiveAt(copyOf(linkType, frame, RadioHints.NONE), clock.nowNanos());
    }

    /** A packet with room for any frame, for a device to write into. All inlets share them. */
    public Packet deviceBuffer(int number) {
        return pool.deviceBuffer(number);
    }

    /** Takes the virtio-net header and frame that a device has written into a {@link #deviceBuffer}. */
    public void receiveFromDevice(int linkType, int number, int length) {
        try {
            pool.deviceBuffer(number).fillFromDevice(linkType, length);
        } catch (FormatException e) {
            countMalformed();
            return;
        }
        receiveAt(pool.takeFromDeviceBuffer(number), clock.nowNanos());
    }

    /** Says that no more frames are waiting for now. */
    public void endBatch() {
        clock.afterBatch(relay);
    }

    /** A packet for {@link #receiveAt} or {@link #judgeArrival}. The buffer is not moved. */
    public Packet copyOf(int linkType, ByteBuffer frame, RadioHints hints) {
        Packet packet = pool.take(frame.remaining()).fill(linkType, frame, frame.remaining(), hints);
        if (!hasWarnedOfChecksums && linkType == LinkType.ETHERNET && lacksIpChecksum(packet.frame())) {
            hasWarnedOfChecksums = true;
            warnings.accept("an IPv4 packet has the checksum 0, and a real host will drop it. In ns-3, add:"
                    + " GlobalValue::Bind(\"ChecksumEnabled\", BooleanValue(true));");
        }
        return packet;
    }

    /** Takes over a packet. */
    public void receiveAt(Packet packet, long timeNanos) {
        try {
            relay.accept(port, packet, Framing.of(packet), timeNanos);
        } catch (FormatException e) {
            packet.release();
            countMalformed();
        }
    }

    /** Takes over a packet that has come to this end by other means, and gives it the fate that the channel would have. */
    public Reception judgeArrival(Packet packet, long startNanos, long durationNanos) {
        return relay.judge(port, packet, startNanos, durationNanos);
    }

    public void moveAt(Position position, long timeNanos) {
        relay.advance(timeNanos);
        if (!relay.engine().move(port, position) && !hasWarnedOfMoves) {
            hasWarnedOfMoves = true;
            warnings.accept("a station has moved, but its channel takes no notice. Use --channel dot11g:distance=1m.");
        }
    }

    /** Counts a frame that could not even be read. */
    public void countMalformed() {
        relay.engine().counters(port).countRefused(Loss.MALFORMED, 1);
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

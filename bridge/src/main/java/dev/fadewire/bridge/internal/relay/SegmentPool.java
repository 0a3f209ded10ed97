package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;

/** Creates segments and reuses them, so that a steady flow allocates nothing. */
final class SegmentPool {
    private final PacketPool pool;
    private final ArrayDeque<Segment> spare = new ArrayDeque<>();
    private final NetworkView view = new NetworkView();

    SegmentPool(PacketPool pool) {
        this.pool = pool;
    }

    Segment of(Packet whole, Framing framing, int index) {
        return (spare.isEmpty() ? new Segment(view) : spare.removeLast()).hold(whole, framing, index);
    }

    /** Wraps a packet of one segment, even a malformed one, and takes ownership of it. */
    Segment takeOver(Packet packet) {
        Segment segment = of(packet, Framing.ofAnyBytes(packet), 0);
        packet.release();
        return segment;
    }

    Segment of(int linkType, byte[] bytes) {
        return takeOver(pool.take(bytes.length).fill(linkType, ByteBuffer.wrap(bytes), bytes.length, null));
    }

    /** Returns a copy with its own bytes, since the original and the copy may be damaged differently. */
    Segment copyOf(Segment segment) {
        Packet whole = segment.packet();
        Packet copy = pool.take(Math.min(whole.frame().limit(), whole.segmentBytes(segment.index())))
                .fillFrom(whole, segment.index(), 1);
        // The MAC addresses of a bare IP packet are in its framing, and not in its bytes.
        Segment result = of(copy, LinkType.isRawIp(copy.linkType()) ? segment.framing() : Framing.ofAnyBytes(copy), 0);
        copy.release();
        return result;
    }

    /** Returns the bytes of a frame on the medium: a copy of a real frame, a synthetic one, or an ACK, RTS or CTS. */
    Segment copyOf(SentFrame<?> sent) {
        if (sent.frame() instanceof Segment segment) {
            return copyOf(segment);
        }
        return sent.frame() == null ? of(LinkType.DOT11, controlFrame(sent.header())) : synthesize(sent.frame());
    }

    /** Builds an Ethernet frame with a payload of zeros for a simulated frame. */
    Segment synthesize(Frame frame) {
        ByteBuffer bytes = ByteBuffer.allocate(EthernetFrame.HEADER_BYTES + frame.bytes());
        Bytes.put(bytes, MacAddress.BYTES, frame.header().receiver());
        Bytes.put(bytes, MacAddress.BYTES, frame.header().transmitter());
        Bytes.put(bytes, 2, Framing.LOCAL_EXPERIMENTAL_TYPE);
        return of(LinkType.ETHERNET, bytes.array());
    }

    /** A copy of the segment as it would be on the wire. */
    byte[] bytesOf(Segment segment) {
        Segment alone = copyOf(segment);
        byte[] bytes = Bytes.toArray(alone.packet().finishChecksum().frame());
        recycle(alone);
        return bytes;
    }

    void recycle(Segment segment) {
        segment.release();
        spare.addLast(segment);
    }

    private static byte[] controlFrame(MacHeader header) {
        Dot11Builder frame = Dot11Frame.builder(FrameKind.valueOf(header.kind().name()))
                .receiver(new MacAddress(header.receiver()))
                .durationId(header.durationMicros());
        return (header.kind() == MacHeader.Kind.RTS ? frame.transmitter(new MacAddress(header.transmitter())) : frame)
                .toBytes();
    }
}

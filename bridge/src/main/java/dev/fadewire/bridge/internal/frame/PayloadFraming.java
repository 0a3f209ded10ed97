package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.ethernet.CookedHeader;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import dev.fadewire.serializers.radiotap.Radiotap;
import java.nio.ByteBuffer;

/**
 * A frame with no Ethernet header, such as raw IP. It becomes a data frame between the addresses given here, which
 * is a broadcast unless the destination is known.
 *
 * @param offset where the payload starts
 */
public record PayloadFraming(int offset, int etherType, MacAddress source, MacAddress destination) implements Framing {

    private static final int MOST_HEADER_BYTES = 64;
    private static final MacAddress ANONYMOUS = MacAddress.of("02:66:61:64:65:01");

    static final PayloadFraming OPAQUE = new PayloadFraming(0, LOCAL_EXPERIMENTAL_TYPE, ANONYMOUS);
    private static final PayloadFraming IPV4 = new PayloadFraming(0, EthernetFrame.IPV4, ANONYMOUS);
    private static final PayloadFraming IPV6 = new PayloadFraming(0, EthernetFrame.IPV6, ANONYMOUS);

    private PayloadFraming(int offset, int etherType, MacAddress source) {
        this(offset, etherType, source, MacAddress.BROADCAST);
    }

    static PayloadFraming of(int linkType, ByteBuffer frame) throws FormatException {
        if (LinkType.isLinuxCooked(linkType)) {
            CookedHeader cooked = CookedHeader.parse(linkType, frame);
            int etherType = cooked.etherType().orElse(LOCAL_EXPERIMENTAL_TYPE);
            return new PayloadFraming(
                    cooked.length(), etherType, cooked.source().orElse(ANONYMOUS));
        }
        if (LinkType.isRawIp(linkType) && frame.hasRemaining()) {
            return Bytes.u8(frame, 0) >> 4 == 6 ? IPV6 : IPV4;
        }
        return OPAQUE;
    }

    /** Returns a payload as a frame of this link type: Ethernet, 802.11 or radiotap. */
    public ByteBuffer toFrame(int linkType, ByteBuffer payload) {
        ByteBuffer frame = ByteBuffer.allocate(MOST_HEADER_BYTES + payload.limit());
        if (linkType == LinkType.ETHERNET) {
            writeEthernetHeader(frame);
            return frame.put(payload).flip();
        }
        if (linkType == LinkType.RADIOTAP) {
            Radiotap.builder().writeTo(frame);
        }
        writeMpdu(payload, payload.limit(), new DataHeaders(), frame);
        return frame.flip();
    }

    void writeEthernetHeader(ByteBuffer out) {
        Bytes.put(out, MacAddress.BYTES, destination.bits());
        Bytes.put(out, MacAddress.BYTES, source.bits());
        Bytes.put(out, 2, etherType);
    }

    @Override
    public NetworkView network(ByteBuffer frame, NetworkView view) {
        return view.wrap(frame, offset, etherType);
    }

    @Override
    public MacHeader header(ByteBuffer frame) {
        return MacHeader.between(source.bits(), destination.bits());
    }

    @Override
    public long address(ByteBuffer frame, boolean ofSource) {
        if (ofSource) {
            return source.equals(ANONYMOUS) ? MacHeader.NO_ADDRESS : source.bits();
        }
        return destination.equals(MacAddress.BROADCAST) ? MacHeader.NO_ADDRESS : destination.bits();
    }

    @Override
    public int mpduBytes(ByteBuffer frame, int originalLength) {
        return DataHeaders.BYTES + Snap.HEADER_BYTES + originalLength - offset + Fcs.BYTES;
    }

    @Override
    public void writeMpdu(ByteBuffer frame, int originalLength, DataHeaders headers, ByteBuffer out) {
        headers.write(destination.bits(), source.bits(), out);
        Snap.writeHeader(out, etherType);
        Bytes.put(out, frame, offset, frame.limit() - offset);
    }

    @Override
    public void map(ByteBuffer frame, int originalLength, ByteMap map) {
        map.reset(0).add(offset, DataHeaders.BYTES + Snap.HEADER_BYTES, originalLength - offset);
    }
}

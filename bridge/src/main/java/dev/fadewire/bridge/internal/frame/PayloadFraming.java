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
import java.nio.ByteBuffer;

/**
 * A frame with no Ethernet header, such as raw IP. It becomes a broadcast data frame.
 *
 * @param offset where the payload starts
 */
record PayloadFraming(int offset, int etherType, MacAddress source) implements Framing {

    private static final MacAddress ANONYMOUS = MacAddress.of("02:66:61:64:65:01");

    static final PayloadFraming OPAQUE = new PayloadFraming(0, LOCAL_EXPERIMENTAL_TYPE, ANONYMOUS);

    static PayloadFraming of(int linkType, ByteBuffer frame) throws FormatException {
        if (LinkType.isLinuxCooked(linkType)) {
            CookedHeader cooked = CookedHeader.parse(linkType, frame);
            int etherType = cooked.etherType().orElse(LOCAL_EXPERIMENTAL_TYPE);
            return new PayloadFraming(
                    cooked.length(), etherType, cooked.source().orElse(ANONYMOUS));
        }
        if (LinkType.isRawIp(linkType) && frame.hasRemaining()) {
            boolean v6 = Bytes.u8(frame, 0) >> 4 == 6;
            return new PayloadFraming(0, v6 ? EthernetFrame.IPV6 : EthernetFrame.IPV4, ANONYMOUS);
        }
        return OPAQUE;
    }

    @Override
    public NetworkView network(ByteBuffer frame, NetworkView view) {
        return view.wrap(frame, offset, etherType);
    }

    @Override
    public MacHeader header(ByteBuffer frame) {
        return MacHeader.between(source.bits(), MacAddress.BROADCAST.bits());
    }

    @Override
    public long address(ByteBuffer frame, boolean ofSource) {
        return ofSource && !source.equals(ANONYMOUS) ? source.bits() : MacHeader.NO_ADDRESS;
    }

    @Override
    public int mpduBytes(ByteBuffer frame, int originalLength) {
        return DataHeaders.BYTES + Snap.HEADER_BYTES + originalLength - offset + Fcs.BYTES;
    }

    @Override
    public void writeMpdu(ByteBuffer frame, int originalLength, DataHeaders headers, ByteBuffer out) {
        headers.write(MacAddress.BROADCAST.bits(), source.bits(), out);
        Snap.writeHeader(out, etherType);
        Bytes.put(out, frame, offset, frame.limit() - offset);
    }

    @Override
    public void map(ByteBuffer frame, int originalLength, ByteMap map) {
        map.reset(0).add(offset, DataHeaders.BYTES + Snap.HEADER_BYTES, originalLength - offset);
    }
}

package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.Encapsulation;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;

/** An Ethernet frame, which becomes a data frame between its own two addresses. */
enum EthernetFraming implements Framing {
    INSTANCE;

    private static final int ADDRESS_BYTES = 2 * MacAddress.BYTES;

    @Override
    public NetworkView network(ByteBuffer frame, NetworkView view) {
        return view.wrap(frame, EthernetFrame.HEADER_BYTES, Bytes.u16(frame, ADDRESS_BYTES));
    }

    @Override
    public MacHeader header(ByteBuffer frame) {
        return MacHeader.between(address(frame, true), address(frame, false));
    }

    @Override
    public long address(ByteBuffer frame, boolean ofSource) {
        return Bytes.u48(frame, ofSource ? MacAddress.BYTES : 0);
    }

    @Override
    public int mpduBytes(ByteBuffer frame, int originalLength) {
        return DataHeaders.BYTES + Encapsulation.bodyBytes(frame, originalLength) + Fcs.BYTES;
    }

    @Override
    public void writeMpdu(ByteBuffer frame, int originalLength, DataHeaders headers, ByteBuffer out) {
        headers.write(Bytes.u48(frame, 0), Bytes.u48(frame, MacAddress.BYTES), out);
        Encapsulation.writeBody(frame, originalLength, out);
    }

    @Override
    public void map(ByteBuffer frame, int originalLength, ByteMap map) {
        map.reset(0).add(0, DataHeaders.FIRST_ADDRESS, ADDRESS_BYTES);
        if (Encapsulation.addsSnap(frame, originalLength)) {
            int snapType = DataHeaders.BYTES + Snap.HEADER_BYTES - 2;
            map.add(ADDRESS_BYTES, snapType, originalLength - ADDRESS_BYTES);
        } else {
            map.add(EthernetFrame.HEADER_BYTES, DataHeaders.BYTES, Encapsulation.bodyBytes(frame, originalLength));
        }
    }
}

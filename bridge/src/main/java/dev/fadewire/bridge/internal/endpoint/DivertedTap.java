package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.nativestubs.internal.Diversion;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.OffloadFrame;
import java.nio.ByteBuffer;

/** One of the two TAPs of a {@link Diversion}. It takes off what that adds to a frame for the way through the TAP, and puts it back. */
final class DivertedTap extends TapEndpoint {
    private static final int TAGS_AT = 2 * MacAddress.BYTES;
    private static final int TAGS_BYTES = 5 * VlanTag.BYTES;
    private static final int FIRST_TAG = Diversion.TAG_TYPE << 16 | Diversion.FIRST_TAG;

    private final boolean isBareIp;
    private final PacketPool pool = new PacketPool(Long.MAX_VALUE);

    DivertedTap(Tap tap, String description, boolean isBareIp, EndpointContext context) {
        super(tap, description, frame -> true, context);
        this.isBareIp = isBareIp;
    }

    @Override
    public int linkType() {
        return isBareIp ? LinkType.RAW_IP : LinkType.ETHERNET;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        if (!isBareIp && packet.markAndPriority() == 0) {
            return super.send(packet, dueNanos, origin);
        }
        // A copy, since a duplicate may share the packet.
        Packet encoded = pool.take(packet.frame().limit() + EthernetFrame.HEADER_BYTES + TAGS_BYTES)
                .fillFrom(packet, 0, packet.segments());
        if (isBareIp) {
            int type = Bytes.u8(encoded.frame(), 0) >> 4 == 6 ? EthernetFrame.IPV6 : EthernetFrame.IPV4;
            encoded.resizeLinkHeader(0, EthernetFrame.HEADER_BYTES)
                    .frame()
                    .putLong(0, 0)
                    .putInt(Long.BYTES, 0)
                    .putShort(TAGS_AT, (short) type);
        }
        if (packet.markAndPriority() != 0) {
            ByteBuffer frame =
                    encoded.resizeLinkHeader(TAGS_AT, TAGS_BYTES).frame().putInt(TAGS_AT, FIRST_TAG);
            for (int tag = 1; tag <= 4; tag++) {
                char bits = (char) (packet.markAndPriority() >>> ((4 - tag) * Character.SIZE));
                frame.putInt(TAGS_AT + tag * VlanTag.BYTES, Diversion.TAG_TYPE << 16 | bits);
            }
        }
        boolean isTaken = super.send(encoded, dueNanos, origin);
        encoded.release();
        return isTaken;
    }

    @Override
    void receive(Ingress ingress, Packet buffer, int length) {
        ByteBuffer frame = buffer.frame().clear().limit(length - OffloadFrame.HEADER_BYTES);
        long markAndPriority = 0;
        if (frame.limit() >= EthernetFrame.HEADER_BYTES + TAGS_BYTES && frame.getInt(TAGS_AT) == FIRST_TAG) {
            for (int tag = 1; tag <= 4; tag++) {
                markAndPriority = markAndPriority << Character.SIZE | frame.getChar(TAGS_AT + tag * VlanTag.BYTES + 2);
            }
            buffer.resizeLinkHeader(TAGS_AT, -TAGS_BYTES);
        }
        if (isBareIp) {
            buffer.resizeLinkHeader(0, -EthernetFrame.HEADER_BYTES);
        }
        buffer.setMarkAndPriority(markAndPriority);
        super.receive(ingress, buffer, buffer.deviceLength());
    }
}

package dev.fadewire.bridge.internal.relay;

import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import dev.fadewire.serializers.radiotap.Radiotap;
import java.nio.ByteBuffer;

/**
 * A broadcast frame that hosts ignore and bridges flood. It uses the Ethernet loopback protocol, as switches do to
 * detect loops.
 *
 * <pre>
 * | link header, with EtherType 0x9000 | skip count (2) | function (2) | receipt (2) | token (8) | time sent (8) | padding
 * </pre>
 */
final class LoopProbe {
    private static final int ETHER_TYPE = 0x9000;
    private static final MacAddress SOURCE = MacAddress.of("02:66:61:64:65:02");
    private static final int BODY_BYTES = 46;

    /** The function "reply", which asks nothing of a receiver. */
    private static final byte REPLY = 1;

    private static final int TOKEN = 6;
    private static final int TIME = 14;

    private LoopProbe() {}

    /** The tags are those of the frame that is under suspicion, so that the probe stays in its VLAN. */
    static ByteBuffer write(int linkType, ByteBuffer tags, long token, long nowNanos) {
        ByteBuffer body = ByteBuffer.allocate(BODY_BYTES)
                .put(2, REPLY)
                .putLong(TOKEN, token)
                .putLong(TIME, nowNanos);
        ByteBuffer frame = ByteBuffer.allocate(128 + tags.remaining());
        if (linkType == LinkType.ETHERNET) {
            Bytes.put(frame, MacAddress.BYTES, MacAddress.BROADCAST.bits());
            Bytes.put(frame, MacAddress.BYTES, SOURCE.bits());
            Bytes.put(frame, tags);
            Bytes.put(frame, 2, ETHER_TYPE);
        } else {
            if (linkType == LinkType.RADIOTAP) {
                Radiotap.builder().writeTo(frame);
            }
            Dot11Frame.builder(FrameKind.DATA)
                    .receiver(MacAddress.BROADCAST)
                    .transmitter(SOURCE)
                    .address(3, SOURCE)
                    .writeTo(frame);
            Snap.writeHeader(frame, ETHER_TYPE);
        }
        return frame.put(body).flip();
    }

    static boolean isOneWith(long token, ByteBuffer frame, NetworkView view) {
        return view.etherType() == ETHER_TYPE
                && view.offset() + BODY_BYTES <= frame.limit()
                && frame.getLong(view.offset() + TOKEN) == token;
    }

    static long sentNanos(ByteBuffer frame, NetworkView view) {
        return frame.getLong(view.offset() + TIME);
    }
}

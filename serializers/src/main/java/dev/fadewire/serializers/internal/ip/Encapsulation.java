package dev.fadewire.serializers.internal.ip;

import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;

/**
 * Turns an Ethernet frame into the body of an 802.11 data frame, without allocating. The frame starts at index 0, has
 * at least its header, and was {@code originalLength} long before any snap length cut it.
 */
public final class Encapsulation {
    private static final int TYPE = 12;
    private static final int SHORTEST_LLC = 3;
    private static final int MOST_PADDING = 46;

    private Encapsulation() {}

    /** Whether the body starts with an added SNAP header. An impossible 802.3 length is treated as an EtherType. */
    public static boolean addsSnap(ByteBuffer ethernet, int originalLength) {
        int length = Bytes.u16(ethernet, TYPE);
        int padding = originalLength - EthernetFrame.HEADER_BYTES - length;
        return length < SHORTEST_LLC
                || length > EthernetFrame.LONGEST_802_3_PAYLOAD
                || padding < 0
                || padding > MOST_PADDING;
    }

    public static int bodyBytes(ByteBuffer ethernet, int originalLength) {
        return addsSnap(ethernet, originalLength)
                ? Snap.HEADER_BYTES + originalLength - EthernetFrame.HEADER_BYTES
                : Bytes.u16(ethernet, TYPE);
    }

    /** Writes as much of the body as was captured. */
    public static void writeBody(ByteBuffer ethernet, int originalLength, ByteBuffer out) {
        int payload = ethernet.limit() - EthernetFrame.HEADER_BYTES;
        if (addsSnap(ethernet, originalLength)) {
            Snap.writeHeader(out, Bytes.u16(ethernet, TYPE));
        } else {
            payload = Math.min(payload, Bytes.u16(ethernet, TYPE));
        }
        Bytes.put(out, ethernet, EthernetFrame.HEADER_BYTES, payload);
    }
}

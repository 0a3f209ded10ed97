package dev.fadewire.cli.internal.inspect;

import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Aruba's access points pass 802.11 frames on to their controller in GRE over IPv4, so a wired capture may hold them. */
final class ArubaTunnel {
    private static final int SHORTEST_IP_HEADER = 20;
    private static final int GRE = 47;
    private static final int FIRST_PROTOCOL = 0x8200;
    private static final int LAST_PROTOCOL = 0x8370;

    /** Checksum, key and sequence number each add a word to the GRE header. */
    private static final int OPTIONAL_WORDS = 0xb000;

    private ArubaTunnel() {}

    /** The 802.11 frame inside, if there is one. */
    static Optional<ByteBuffer> unwrap(EthernetFrame frame) {
        ByteBuffer ip = frame.payload();
        if (frame.typeOrLength() != EthernetFrame.IPV4 || ip.limit() < SHORTEST_IP_HEADER || Bytes.u8(ip, 9) != GRE) {
            return Optional.empty();
        }
        int gre = 4 * (Bytes.u8(ip, 0) & 0x0f);
        int end = Math.min(ip.limit(), Bytes.u16(ip, 2));
        boolean isFragment = (Bytes.u16(ip, 6) & 0x3fff) != 0;
        if (isFragment || end < gre + 4) {
            return Optional.empty();
        }
        int protocol = Bytes.u16(ip, gre + 2);
        int start = gre + 4 * (1 + Integer.bitCount(Bytes.u16(ip, gre) & OPTIONAL_WORDS));
        boolean isAruba = protocol >= FIRST_PROTOCOL && protocol <= LAST_PROTOCOL && protocol % 0x10 == 0;
        return isAruba && start <= end ? Optional.of(ip.slice(start, end - start)) : Optional.empty();
    }
}

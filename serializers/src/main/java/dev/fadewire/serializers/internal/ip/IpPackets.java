package dev.fadewire.serializers.internal.ip;

import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.nio.ByteBuffer;

/** Writes the IP header of packets that Fadewire makes itself. An address has 4 or 16 bytes. */
public final class IpPackets {
    public static final int IPV4_BYTES = 20;
    public static final int IPV6_BYTES = 40;

    private IpPackets() {}

    public static int headerBytes(byte[] address) {
        return address.length == 4 ? IPV4_BYTES : IPV6_BYTES;
    }

    /**
     * Writes the header at index 0 of a packet that ends at the buffer's limit.
     *
     * @param identification counts only in IPv4
     */
    public static void writeHeader(
            ByteBuffer packet, byte[] source, byte[] destination, int protocol, int hopLimit, int identification) {
        if (source.length == 4) {
            packet.putInt(0, 0x4500_0000 | packet.limit())
                    .putInt(4, identification << 16)
                    .putInt(8, hopLimit << 24 | protocol << 16)
                    .put(12, source)
                    .put(16, destination);
            Bytes.set16(packet, 10, InternetChecksum.of(packet, 0, IPV4_BYTES));
        } else {
            packet.putInt(0, 0x6000_0000)
                    .putInt(4, (packet.limit() - IPV6_BYTES) << 16 | protocol << 8 | hopLimit)
                    .put(8, source)
                    .put(24, destination);
        }
    }

    /** Fills in the checksum of UDP or ICMPv6 behind such a header. {@code field} is its offset in that protocol's header. */
    public static void writeChecksum(ByteBuffer packet, int protocol, int field) {
        boolean isIpv4 = Bytes.u8(packet, 0) >> 4 == 4;
        int transport = isIpv4 ? IPV4_BYTES : IPV6_BYTES;
        Bytes.set16(packet, transport + field, 0);
        // The addresses of the pseudo-header stand right before the payload, so one pass sums both.
        int sum = InternetChecksum.fold((long) (~InternetChecksum.of(packet, isIpv4 ? 12 : 8, packet.limit()) & 0xffff)
                + protocol
                + packet.limit()
                - transport);
        Bytes.set16(packet, transport + field, sum == 0xffff ? sum : ~sum);
    }
}

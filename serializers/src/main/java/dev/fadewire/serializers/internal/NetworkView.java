package dev.fadewire.serializers.internal;

import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import java.nio.ByteBuffer;

/** The IP and transport headers of a frame, as far as they were captured. Reusable, and allocates nothing. */
public final class NetworkView {
    public static final int NONE = -1;
    public static final int TCP = 6;
    public static final int UDP = 17;

    private static final int SCTP = 132;
    private static final int IPV4_BYTES = 20;
    private static final int IPV6_BYTES = 40;
    private static final int ARP_BYTES = 28;
    private static final int IPV6_FRAGMENT = 44;

    private ByteBuffer frame = Bytes.NONE;
    private int ip;
    private int etherType;
    private int protocol;
    private int transport;

    /** Views what follows an EtherType at {@code offset}, behind any VLAN tags. */
    public NetworkView wrap(ByteBuffer bytes, int offset, int type) {
        frame = bytes;
        ip = offset;
        etherType = type;
        for (; VlanTag.isAnnouncedBy(etherType) && has(ip, VlanTag.BYTES); ip += VlanTag.BYTES) {
            etherType = Bytes.u16(frame, ip + 2);
        }
        protocol = NONE;
        transport = NONE;
        if (isIpv4()) {
            protocol = Bytes.u8(frame, ip + 9);
            transport = (Bytes.u16(frame, ip + 6) & 0x1fff) == 0 ? ip + 4 * (frame.get(ip) & 0x0f) : NONE;
        } else if (isIpv6()) {
            skipExtensions();
        }
        return this;
    }

    public int etherType() {
        return etherType;
    }

    public int protocol() {
        return protocol;
    }

    /** {@link #NONE} for a protocol without ports, and for a later fragment. */
    public int port(boolean ofSource) {
        boolean hasPorts =
                (protocol == TCP || protocol == UDP || protocol == SCTP) && transport != NONE && has(transport, 4);
        return hasPorts ? Bytes.u16(frame, transport + (ofSource ? 0 : 2)) : NONE;
    }

    /** Whether an address of the IP or ARP packet starts with so many bits of this one. */
    public boolean hasAddress(boolean ofSource, byte[] network, int prefixLength) {
        int at;
        if (network.length == 16) {
            at = isIpv6() ? ip + (ofSource ? 8 : 24) : NONE;
        } else if (etherType == EthernetFrame.ARP && has(ip, ARP_BYTES)) {
            at = ip + (ofSource ? 14 : 24);
        } else {
            at = isIpv4() ? ip + (ofSource ? 12 : 16) : NONE;
        }
        for (int bit = 0; at != NONE && bit < prefixLength; bit += 8) {
            if (((frame.get(at + bit / 8) ^ network[bit / 8]) & 0xff) >> Math.max(0, bit + 8 - prefixLength) != 0) {
                return false;
            }
        }
        return at != NONE;
    }

    public boolean isEcnCapable() {
        return (isIpv4() || isIpv6()) && (frame.get(ip + 1) & ecnBits()) != 0;
    }

    /** Sets "congestion experienced" in an ECN-capable packet, and mends the checksum as RFC 1624 does. */
    public void markCongestion() {
        int before = Bytes.u16(frame, ip);
        Bytes.set16(frame, ip, before | ecnBits());
        if (isIpv4()) {
            long sum = (long) (~Bytes.u16(frame, ip + 10) & 0xffff) + (~before & 0xffff) + Bytes.u16(frame, ip);
            Bytes.set16(frame, ip + 10, ~InternetChecksum.fold(sum));
        }
    }

    private void skipExtensions() {
        protocol = Bytes.u8(frame, ip + 6);
        transport = ip + IPV6_BYTES;
        // Hop-by-hop options, routing, fragment and destination options.
        while (transport != NONE
                && has(transport, 8)
                && (protocol == 0 || protocol == 43 || protocol == IPV6_FRAGMENT || protocol == 60)) {
            boolean isLaterFragment = protocol == IPV6_FRAGMENT && Bytes.u16(frame, transport + 2) >> 3 != 0;
            protocol = Bytes.u8(frame, transport);
            transport = isLaterFragment ? NONE : transport + 8 * (1 + Bytes.u8(frame, transport + 1));
        }
    }

    private int ecnBits() {
        return isIpv4() ? 0x03 : 0x30;
    }

    private boolean isIpv4() {
        return etherType == EthernetFrame.IPV4 && has(ip, IPV4_BYTES);
    }

    private boolean isIpv6() {
        return etherType == EthernetFrame.IPV6 && has(ip, IPV6_BYTES);
    }

    private boolean has(int offset, int length) {
        return offset + length <= frame.limit();
    }
}

package dev.fadewire.serializers.internal.ip;

import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.nio.ByteBuffer;

/**
 * A view of a frame's VLAN tags and its IP and transport headers, as far as they were captured. It is reusable and
 * allocates nothing.
 */
public final class NetworkView {
    public static final int NONE = -1;
    public static final int TCP = 6;
    public static final int UDP = 17;
    public static final int SCTP = 132;
    public static final int RARP = 0x8035;

    private static final int IPV4_BYTES = 20;
    private static final int IPV6_BYTES = 40;
    private static final int ARP_BYTES = 28;
    private static final int IPV6_FRAGMENT = 44;

    private ByteBuffer frame = Bytes.NONE;

    /** The offset behind the first EtherType. {@link #firstType} is that type. */
    private int start;

    private int firstType;
    private int ip;
    private int etherType;
    private int protocol;
    private int transport;

    /** Where IPv4's identification or IPv6's fragment header stands, in a fragment. */
    private int fragment;

    /** Views what follows an EtherType at {@code offset}, behind any VLAN tags. */
    public NetworkView wrap(ByteBuffer bytes, int offset, int type) {
        frame = bytes;
        start = offset;
        firstType = type;
        int tags = 0;
        while (VlanTag.isAnnouncedBy(typeBehind(tags)) && has(start + tags * VlanTag.BYTES, VlanTag.BYTES)) {
            tags++;
        }
        return locate(tags);
    }

    /** Moves the view behind exactly this many VLAN tags, whether or not the frame has them. */
    public NetworkView behindTags(int tags) {
        return ip == start + tags * VlanTag.BYTES ? this : locate(tags);
    }

    /** The same frame as if it had no VLAN tags. */
    public NetworkView untagged() {
        wrap(frame, start, firstType);
        return wrap(frame, ip, etherType);
    }

    public int etherType() {
        return etherType;
    }

    /** The offset of the packet that the EtherType announces. */
    public int offset() {
        return ip;
    }

    /** The ID of the VLAN tag at the view's offset, or {@link #NONE}. */
    public int vlanId() {
        return VlanTag.isAnnouncedBy(etherType) && has(ip, 2) ? Bytes.u16(frame, ip) & 0x0fff : NONE;
    }

    /** What the IP packet carries, behind any extension headers. */
    public int protocol() {
        return protocol;
    }

    /** What the IP header itself says that it carries, which in IPv6 may be an extension header. */
    public int nextHeader() {
        return isIpv6() ? Bytes.u8(frame, ip + 6) : protocol;
    }

    /** Where the header of {@link #protocol} starts; {@link #NONE} in a later fragment. */
    public int transportOffset() {
        return transport;
    }

    /**
     * The source or destination port. It is {@link #NONE} for a protocol without ports, and for a fragment other than
     * the first.
     */
    public int port(boolean ofSource) {
        boolean hasPorts =
                (protocol == TCP || protocol == UDP || protocol == SCTP) && transport != NONE && has(transport, 4);
        return hasPorts ? Bytes.u16(frame, transport + (ofSource ? 0 : 2)) : NONE;
    }

    /** Whether an address of the IP, ARP or RARP packet agrees with this one in the bits of the mask. */
    public boolean hasAddress(boolean ofSource, byte[] network, byte[] mask) {
        int at;
        if (network.length == 16) {
            at = isIpv6() ? ip + (ofSource ? 8 : 24) : NONE;
        } else if ((etherType == EthernetFrame.ARP || etherType == RARP) && has(ip, ARP_BYTES)) {
            at = ip + (ofSource ? 14 : 24);
        } else {
            at = isIpv4() ? ip + (ofSource ? 12 : 16) : NONE;
        }
        for (int i = 0; at != NONE && i < network.length; i++) {
            if (((frame.get(at + i) ^ network[i]) & mask[i]) != 0) {
                return false;
            }
        }
        return at != NONE;
    }

    /** The sum of the pseudo-header, for a transport header and payload of this length. */
    public int pseudoSum(int length) {
        return IpLayers.pseudoSum(frame, ip, protocol, length);
    }

    public boolean isFragment() {
        return fragment != NONE;
    }

    /** Hashes a fragment's addresses and identification, which all fragments of its datagram share. */
    public long datagramHash() {
        long hash = isIpv4() ? Bytes.u16(frame, fragment) << 8 | protocol : Bytes.i32(frame, fragment + 4);
        return withAddresses(hash);
    }

    /**
     * Hashes the addresses, the protocol and the ports. Fragments count without ports, which only the first of them has,
     * and a frame without IP counts by its EtherType.
     */
    public long flowHash() {
        if (!isIpv4() && !isIpv6()) {
            return etherType;
        }
        return withAddresses(isFragment() ? 0 : Bytes.mix(Bytes.mix(protocol, port(true)), port(false)));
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

    public boolean isIpv4() {
        return etherType == EthernetFrame.IPV4 && has(ip, IPV4_BYTES);
    }

    public boolean isIpv6() {
        return etherType == EthernetFrame.IPV6 && has(ip, IPV6_BYTES);
    }

    private long withAddresses(long seed) {
        long hash = seed;
        for (int at = ip + (isIpv4() ? 12 : 8); at < ip + (isIpv4() ? IPV4_BYTES : IPV6_BYTES); at += Integer.BYTES) {
            hash = Bytes.mix(hash, frame.getInt(at));
        }
        return hash;
    }

    private NetworkView locate(int tags) {
        ip = start + tags * VlanTag.BYTES;
        etherType = typeBehind(tags);
        protocol = NONE;
        transport = NONE;
        fragment = NONE;
        if (isIpv4()) {
            int moreAndOffset = Bytes.u16(frame, ip + 6) & 0x3fff;
            protocol = Bytes.u8(frame, ip + 9);
            transport = (moreAndOffset & 0x1fff) == 0 ? ip + 4 * (frame.get(ip) & 0x0f) : NONE;
            fragment = moreAndOffset == 0 ? NONE : ip + 4;
        } else if (isIpv6()) {
            skipExtensions();
        }
        return this;
    }

    private int typeBehind(int tags) {
        int at = start + tags * VlanTag.BYTES - 2;
        return tags == 0 ? firstType : has(at, 2) ? Bytes.u16(frame, at) : NONE;
    }

    private void skipExtensions() {
        protocol = Bytes.u8(frame, ip + 6);
        transport = ip + IPV6_BYTES;
        // Skip the extension headers: hop-by-hop options, routing, fragment and destination options.
        while (transport != NONE
                && has(transport, 8)
                && (protocol == 0 || protocol == 43 || protocol == IPV6_FRAGMENT || protocol == 60)) {
            boolean isLaterFragment = protocol == IPV6_FRAGMENT && Bytes.u16(frame, transport + 2) >> 3 != 0;
            fragment = protocol == IPV6_FRAGMENT ? transport : fragment;
            protocol = Bytes.u8(frame, transport);
            transport = isLaterFragment ? NONE : transport + 8 * (1 + Bytes.u8(frame, transport + 1));
        }
    }

    private int ecnBits() {
        return isIpv4() ? 0x03 : 0x30;
    }

    private boolean has(int offset, int length) {
        return offset + length <= frame.limit();
    }
}

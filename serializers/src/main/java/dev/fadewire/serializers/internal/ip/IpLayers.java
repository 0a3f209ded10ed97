package dev.fadewire.serializers.internal.ip;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Finds and corrects the headers of a GSO super-frame that hold its length, before its TCP or UDP header. It is reusable
 * and allocates nothing.
 *
 * <pre>
 * | Ethernet | VLAN tags | outer IP | UDP or GRE | any other headers of a tunnel | inner IP | TCP or UDP | payload
 * </pre>
 *
 * Without a tunnel there is only the inner IP header. The kernel does not say which tunnel it is, and one over UDP may use
 * any port. But no other tunnel header changes from segment to segment, so it is enough to find the inner IP header.
 */
final class IpLayers {
    private static final int NONE = NetworkView.NONE;
    private static final int SHORTEST_IP_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int UDP_HEADER = 8;
    private static final int GRE = 47;

    /** The IP protocol numbers of IPv4, IPv6, MPLS and Ethernet, which are tunnelled right behind an IP header. */
    private static final List<Integer> IP_TUNNEL_PROTOCOLS = List.of(4, 41, 137, 143);

    /** The EtherTypes of MPLS and NSH, whose headers have no packet length to correct. */
    private static final List<Integer> SHIM_ETHER_TYPES = List.of(0x8847, 0x8848, 0x894f);

    private final NetworkView view = new NetworkView();
    private int outerIp;
    private int udp;
    private int gre;
    private int innerIp;
    private boolean isTunnel;
    private boolean isBareIp;

    /** Says whether the frames that follow start with their IP header, as those of a TUN do. */
    void setBareIp(boolean bare) {
        isBareIp = bare;
    }

    /** Where the first TCP, UDP or other header behind IP stands, or {@link NetworkView#NONE}. */
    int outerTransport(ByteBuffer frame) {
        if (isBareIp) {
            return view.wrap(frame, 0, isIpv6(frame, 0) ? EthernetFrame.IPV6 : EthernetFrame.IPV4)
                    .transportOffset();
        }
        return view.wrap(frame, EthernetFrame.HEADER_BYTES, Bytes.u16(frame, EthernetFrame.HEADER_BYTES - 2))
                .transportOffset();
    }

    /** Finds the headers before the one at {@code transport}, which is of this protocol. */
    void find(ByteBuffer frame, int transport, int protocol) throws FormatException {
        int behindIp = outerTransport(frame);
        isTunnel = behindIp != transport;
        outerIp = isTunnel && behindIp != NONE ? view.offset() : NONE;
        udp = NONE;
        gre = NONE;
        innerIp = view.offset();
        if (!isTunnel && view.protocol() == protocol) {
            return;
        }
        if (view.protocol() == NetworkView.UDP && behindIp + UDP_HEADER < transport) {
            udp = behindIp;

        } else if (view.protocol() == GRE) {
            gre = behindIp;
        } else if (!IP_TUNNEL_PROTOCOLS.contains(view.protocol()) && !SHIM_ETHER_TYPES.contains(view.etherType())) {
            throw new FormatException("a super-frame has headers that cannot be cut into segments");
        }
        findInnerIp(frame, Math.max(view.offset(), behindIp), transport, protocol);
    }

    boolean isTunnel() {
        return isTunnel;
    }

    /** Whether the IPv6 header is followed by the 8 bytes that give BIG TCP's length, which no segment has. */
    boolean hasJumboOption(ByteBuffer frame) {
        int option = innerIp + IPV6_HEADER;
        return isIpv6(frame, innerIp) && Bytes.u24(frame, innerIp + 4) == 0 && Bytes.u24(frame, option + 1) == 0x00c204;
    }

    /** Removes that option by moving the headers up to {@code end} over it. */
    void dropJumboOption(ByteBuffer frame, int end) {
        int option = innerIp + IPV6_HEADER;
        frame.put(innerIp + 6, frame.get(option));
        for (int at = option; at + 8 < end; at++) {
            frame.put(at, frame.get(at + 8));
        }
    }

    /** The sum of the inner pseudo-header. */
    int pseudoSum(ByteBuffer frame, int protocol, int length) {
        return pseudoSum(frame, innerIp, protocol, length);
    }

    /** Follows the headers when they have moved by so many bytes. */
    void shift(int bytes) {
        outerIp = outerIp == NONE ? NONE : outerIp + bytes;
        udp = udp == NONE ? NONE : udp + bytes;
        gre = gre == NONE ? NONE : gre + bytes;
        innerIp += bytes;
    }

    void copyFrom(IpLayers other) {
        outerIp = other.outerIp;
        udp = other.udp;
        gre = other.gre;
        innerIp = other.innerIp;
        isTunnel = other.isTunnel;
        isBareIp = other.isBareIp;
    }

    /**
     * Corrects the headers for a frame that starts with segment {@code first} and ends at the buffer's limit.
     *
     * @param transportSum the sum of the bytes from {@code transport} on, once their own checksum is filled in
     */
    void correct(ByteBuffer frame, int first, int transport, int transportSum) {
        correctIp(frame, innerIp, first);
        if (gre != NONE && frame.get(gre) < 0) { // the highest bit announces a checksum
            setChecksum(frame, gre + 4, gre, transport, transportSum);
        }
        if (udp != NONE) {
            int length = frame.limit() - udp;
            Bytes.set16(frame, udp + 4, length);
            if (Bytes.u16(frame, udp + 6) != 0) {
                setChecksum(
                        frame,
                        udp + 6,
                        udp,
                        transport,
                        transportSum + pseudoSum(frame, outerIp, NetworkView.UDP, length));
            }
        }
        if (outerIp != NONE) {
            correctIp(frame, outerIp, first);
        }
    }

    /** Searches for the IP header that leads to the transport header and whose length reaches the end of the frame. */
    private void findInnerIp(ByteBuffer frame, int from, int transport, int protocol) throws FormatException {
        for (innerIp = transport - SHORTEST_IP_HEADER; innerIp >= from; innerIp -= 2) {
            boolean isIpv6 = isIpv6(frame, innerIp);
            int length = frame.limit() - innerIp - (isIpv6 ? IPV6_HEADER : 0);
            view.wrap(frame, innerIp, isIpv6 ? EthernetFrame.IPV6 : EthernetFrame.IPV4);
            if ((isIpv6 || Bytes.u8(frame, innerIp) >> 4 == 4)
                    && view.transportOffset() == transport
                    && view.protocol() == protocol
                    && Bytes.u16(frame, innerIp + (isIpv6 ? 4 : 2)) == (length > 0xffff ? 0 : length)) {
                return;
            }
        }
        throw new FormatException("a super-frame inside a tunnel has no IP header of its own");
    }

    private static void correctIp(ByteBuffer frame, int ip, int first) {
        if (isIpv6(frame, ip)) {
            Bytes.set16(frame, ip + 4, frame.limit() - ip - IPV6_HEADER);
            return;
        }
        Bytes.set16(frame, ip + 2, frame.limit() - ip);
        Bytes.set16(frame, ip + 4, Bytes.u16(frame, ip + 4) + first);
        Bytes.set16(frame, ip + 10, 0);
        Bytes.set16(frame, ip + 10, InternetChecksum.of(frame, ip, ip + 4 * (frame.get(ip) & 0x0f)));
    }

    /**
     * Writes the checksum of a range of bytes plus a further sum. It never writes 0, which in UDP means no checksum.
     */
    private static void setChecksum(ByteBuffer frame, int field, int from, int to, int furtherSum) {
        Bytes.set16(frame, field, 0);
        int sum = InternetChecksum.fold((long) (~InternetChecksum.of(frame, from, to) & 0xffff) + furtherSum);
        Bytes.set16(frame, field, sum == 0xffff ? sum : ~sum);
    }

    static int pseudoSum(ByteBuffer frame, int ip, int protocol, int length) {
        int addresses = isIpv6(frame, ip)
                ? InternetChecksum.of(frame, ip + 8, ip + IPV6_HEADER)
                : InternetChecksum.of(frame, ip + 12, ip + SHORTEST_IP_HEADER);
        return InternetChecksum.fold((long) (~addresses & 0xffff) + protocol + length);
    }

    private static boolean isIpv6(ByteBuffer frame, int ip) {
        return Bytes.u8(frame, ip) >> 4 == 6;
    }
}

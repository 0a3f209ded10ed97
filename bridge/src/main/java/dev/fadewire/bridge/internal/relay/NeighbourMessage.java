package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.PayloadFraming;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.IpPackets;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * A request for the MAC address of {@code target}, or the reply to one: ARP (RFC 826), or IPv6's neighbour solicitation and
 * advertisement (RFC 4861).
 *
 * <pre>
 * ARP   | hardware (2) | protocol (2) | lengths (2) | operation (2) | sender's MAC, IP | target's MAC, IP |
 * IPv6  | IPv6 header | type | code | checksum (2) | flags (4) | target (16) | option (2) | sender's MAC |
 * </pre>
 *
 * @param asker the address that asks, or has asked
 */
record NeighbourMessage(boolean isRequest, IpAddress asker, IpAddress target) {
    private static final int ARP_BYTES = 28;
    private static final long ARP_FOR_IPV4 = 0x0001_0800_0604L;
    private static final int ARP_REQUEST = 1;
    private static final int ARP_REPLY = 2;
    private static final int ICMPV6 = 58;
    private static final int SOLICITATION = 135;
    private static final int ADVERTISEMENT = 136;
    private static final int BYTES_BEFORE_OPTIONS = 24;
    private static final int OPTION_BYTES = 8;
    private static final int SOURCE_MAC_OPTION = 0x0101;
    private static final int TARGET_MAC_OPTION = 0x0201;

    /** The host may be a router, and a neighbour that is told otherwise drops its routes through it. */
    private static final int ROUTER_SOLICITED_OVERRIDE = 0xe000_0000;

    private static final int HOP_LIMIT = 255;

    /** Whether the packet in the view is any ARP packet, a solicitation or an advertisement. */
    static boolean isOne(ByteBuffer frame, NetworkView view) {
        int icmp = view.transportOffset();
        return view.etherType() == EthernetFrame.ARP
                || (view.isIpv6()
                        && view.protocol() == ICMPV6
                        && icmp != NetworkView.NONE
                        && icmp + BYTES_BEFORE_OPTIONS <= frame.limit()
                        && (Bytes.u8(frame, icmp) == SOLICITATION || Bytes.u8(frame, icmp) == ADVERTISEMENT));
    }

    /** Reads a packet for which {@link #isOne} holds. ARP that is cut short, or is not for IPv4, gives nothing. */
    static Optional<NeighbourMessage> read(ByteBuffer frame, NetworkView view) {
        if (view.isIpv6()) {
            boolean asks = Bytes.u8(frame, view.transportOffset()) == SOLICITATION;
            return Optional.of(new NeighbourMessage(
                    asks,
                    new IpAddress().read(frame, view, asks),
                    new IpAddress().read(frame, view.transportOffset() + 8, true)));
        }
        int arp = view.offset();
        if (arp + ARP_BYTES > frame.limit() || Bytes.u48(frame, arp) != ARP_FOR_IPV4) {
            return Optional.empty();
        }
        IpAddress first = new IpAddress().read(frame, arp + 14, false);
        IpAddress second = new IpAddress().read(frame, arp + 24, false);
        return Optional.of(
                Bytes.u16(frame, arp + 6) == ARP_REQUEST
                        ? new NeighbourMessage(true, first, second)
                        : new NeighbourMessage(false, second, first));
    }

    /** The address of the host that sends this message. */
    IpAddress sender() {
        return isRequest ? asker : target;
    }

    /** Whether it asks for another's address. A host also asks for its own, to announce it or to detect a duplicate. */
    boolean wantsReply() {
        return isRequest && !asker.isUnspecified() && !asker.equals(target);
    }

    NeighbourMessage reply() {
        return new NeighbourMessage(false, asker, target);
    }

    /** The group to which a request goes. */
    MacAddress group() {
        return target.isIpv6() ? target.solicitedNode().groupMac() : MacAddress.BROADCAST;
    }

    ByteBuffer toFrame(int linkType, MacAddress source, MacAddress destination) {
        return target.isIpv6()
                ? new PayloadFraming(0, EthernetFrame.IPV6, source, destination).toFrame(linkType, toIpv6(source))
                : new PayloadFraming(0, EthernetFrame.ARP, source, destination)
                        .toFrame(linkType, toArp(source, destination));
    }

    private ByteBuffer toArp(MacAddress source, MacAddress destination) {
        ByteBuffer arp = ByteBuffer.allocate(ARP_BYTES);
        Bytes.put(arp, 6, ARP_FOR_IPV4);
        Bytes.put(arp, 2, isRequest ? ARP_REQUEST : ARP_REPLY);
        Bytes.put(arp, MacAddress.BYTES, source.bits());
        arp.put(sender().bytes());
        Bytes.put(arp, MacAddress.BYTES, isRequest ? 0 : destination.bits());
        return arp.put((isRequest ? target : asker).bytes()).flip();
    }

    private ByteBuffer toIpv6(MacAddress source) {
        ByteBuffer packet = ByteBuffer.allocate(IpPackets.IPV6_BYTES + BYTES_BEFORE_OPTIONS + OPTION_BYTES);
        packet.position(IpPackets.IPV6_BYTES)
                .putInt((isRequest ? SOLICITATION : ADVERTISEMENT) << 24)
                .putInt(isRequest ? 0 : ROUTER_SOLICITED_OVERRIDE)
                .put(target.bytes());
        Bytes.put(packet, 2, isRequest ? SOURCE_MAC_OPTION : TARGET_MAC_OPTION);
        Bytes.put(packet, MacAddress.BYTES, source.bits());
        IpAddress destination = isRequest ? target.solicitedNode() : asker;
        IpPackets.writeHeader(packet.flip(), sender().bytes(), destination.bytes(), ICMPV6, HOP_LIMIT, 0);
        IpPackets.writeChecksum(packet, ICMPV6, 2);
        return packet;
    }
}

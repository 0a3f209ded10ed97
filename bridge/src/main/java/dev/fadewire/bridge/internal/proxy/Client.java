package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.frame.CountedNote;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.IpPackets;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** One client of the proxy. It is the note of all its packets, in both directions, so a bit error cannot misdirect one. */
final class Client extends CountedNote {
    /** The client's address, and the proxy's address that it sends to. */
    record Flow(InetSocketAddress client, InetSocketAddress proxy) {}

    private static final int UDP_HEADER_BYTES = 8;
    private static final int UDP_CHECKSUM = 6;
    private static final int HOP_LIMIT = 64;

    /** What a buffer must have free before a datagram, for {@link #toPacket}. */
    static final int HEADROOM = IpPackets.IPV6_BYTES + UDP_HEADER_BYTES;

    final Flow flow;

    /** The listening socket from which its replies go. */
    final UdpSocket toClient;

    /** Its own socket. */
    final UdpSocket toTarget;

    /** When a datagram of its last entered or left the link, by {@link System#nanoTime}. */
    long activeNanoTime = System.nanoTime();

    private final byte[] clientAddress;
    private final byte[] proxyAddress;
    private int identification;

    Client(Flow flow, UdpSocket toClient, UdpSocket toTarget) {
        this.flow = flow;
        this.toClient = toClient;
        this.toTarget = toTarget;
        clientAddress = flow.client().getAddress().getAddress();
        // A wildcard of IPv6 also takes IPv4.
        byte[] own = flow.proxy().getAddress().getAddress();
        proxyAddress = own.length == clientAddress.length ? own : new byte[clientAddress.length];
    }

    /** Returns a buffer for the longest datagram and its headers. */
    static ByteBuffer newBuffer() {
        return ByteBuffer.allocateDirect(HEADROOM + (1 << 16));
    }

    /** The longest datagram that this client's version of IP can carry. */
    int longestDatagram() {
        return 0xffff - UDP_HEADER_BYTES - (clientAddress.length == 4 ? IpPackets.IPV4_BYTES : 0);
    }

    /** Puts IP and UDP headers before the datagram that lies between {@link #HEADROOM} and the buffer's position. */
    ByteBuffer toPacket(ByteBuffer buffer, boolean isFromClient) {
        activeNanoTime = System.nanoTime();
        int udp = IpPackets.headerBytes(clientAddress);
        int start = HEADROOM - UDP_HEADER_BYTES - udp;
        ByteBuffer packet = buffer.slice(start, buffer.position() - start);
        IpPackets.writeHeader(
                packet,
                isFromClient ? clientAddress : proxyAddress,
                isFromClient ? proxyAddress : clientAddress,
                NetworkView.UDP,
                HOP_LIMIT,
                identification++);
        Bytes.set16(packet, udp + (isFromClient ? 0 : 2), flow.client().getPort());
        Bytes.set16(packet, udp + (isFromClient ? 2 : 0), flow.proxy().getPort());
        Bytes.set16(packet, udp + 4, packet.limit() - udp);
        IpPackets.writeChecksum(packet, NetworkView.UDP, UDP_CHECKSUM);
        return packet;
    }

    /** Returns the datagram in one of its packets. */
    ByteBuffer toDatagram(Packet packet) {
        activeNanoTime = System.nanoTime();
        return Bytes.from(packet.frame(), IpPackets.headerBytes(clientAddress) + UDP_HEADER_BYTES);
    }
}

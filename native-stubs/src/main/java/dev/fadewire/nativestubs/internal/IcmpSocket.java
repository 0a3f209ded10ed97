package dev.fadewire.nativestubs.internal;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Optional;

/** An ICMP socket towards one host. One thread may send while another receives. */
public final class IcmpSocket implements AutoCloseable {
    private static final int AF_INET = 2;
    private static final int IPPROTO_ICMP = 1;
    private static final int AF_INET6 = 10;
    private static final int IPPROTO_ICMPV6 = 58;
    private static final int SOCK_DGRAM = 2;
    private static final int SOCKADDR_BYTES = 28;
    private static final short POLLIN = 1;

    private final int fd;
    private final NativeMemory memory = NativeMemory.allocate(1 << 16);
    private final NativeMemory outgoing = NativeMemory.allocate(1 << 16);

    private IcmpSocket(int fd) {
        this.fd = fd;
    }

    /** Opens a raw socket towards an IPv4 host. It receives whole IP packets. */
    public static IcmpSocket open(NetworkNamespace namespace, InetAddress peer) throws IOException {
        IcmpSocket socket = namespace.call(() -> new IcmpSocket(
                LibC.check(LibC.socket(AF_INET, LibC.SOCK_RAW | LibC.O_CLOEXEC, IPPROTO_ICMP), "open a raw socket")));
        return connect(socket, peer);
    }

    /**
     * Opens a ping socket, which needs no privilege where net.ipv4.ping_group_range allows it. It receives the answers to
     * its own echo requests, without their IP header.
     */
    public static IcmpSocket openForEchoes(InetAddress peer) throws IOException {
        boolean isIpv4 = peer instanceof Inet4Address;
        int fd = LibC.socket(
                isIpv4 ? AF_INET : AF_INET6,
                SOCK_DGRAM | LibC.O_CLOEXEC | LibC.O_NONBLOCK,
                isIpv4 ? IPPROTO_ICMP : IPPROTO_ICMPV6);
        return connect(new IcmpSocket(LibC.check(fd, "open a ping socket")), peer);
    }

    /** Whether this user may open ping sockets. */
    public static boolean allowsEchoes() {
        int fd = LibC.socket(AF_INET, SOCK_DGRAM | LibC.O_CLOEXEC, IPPROTO_ICMP);
        return fd >= 0 && LibC.close(fd) == 0;
    }

    private static IcmpSocket connect(IcmpSocket socket, InetAddress peer) throws OsException {
        boolean isIpv4 = peer instanceof Inet4Address;
        socket.memory.bytes().putShort(0, (short) (isIpv4 ? AF_INET : AF_INET6)).put(isIpv4 ? 4 : 8, peer.getAddress());
        try {
            LibC.check(
                    LibC.connect(socket.fd, socket.memory.address(), SOCKADDR_BYTES), "reach " + peer.getHostAddress());
        } catch (OsException e) {
            socket.close();
            throw e;
        }
        return socket;
    }

    /** Sends an ICMP message, and says whether the kernel took it. */
    public boolean send(byte[] message) {
        outgoing.bytes().put(0, message);
        return LibC.write(fd, outgoing.address(), message.length) >= 0;
    }

    /** Returns the next packet, which is valid until the next call, or nothing after the timeout. */
    public Optional<ByteBuffer> receive(int timeoutMillis) {
        memory.bytes().putInt(0, fd).putShort(4, POLLIN);
        if (LibC.poll(memory.address(), 1, timeoutMillis) <= 0) {
            return Optional.empty();
        }
        long length = LibC.read(fd, memory.address(), memory.bytes().capacity());
        return length < 0 ? Optional.empty() : Optional.of(memory.bytes().slice(0, (int) length));
    }

    @Override
    public void close() {
        LibC.close(fd);
    }
}

package dev.fadewire.nativestubs.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A raw ICMP socket towards one IPv4 host. Not thread-safe. */
public final class IcmpSocket implements AutoCloseable {
    private static final int AF_INET = 2;
    private static final int IPPROTO_ICMP = 1;
    private static final int SOCKADDR_IN_BYTES = 16;
    private static final short POLLIN = 1;

    private final int fd;
    private final NativeMemory memory = NativeMemory.allocate(1 << 16);

    private IcmpSocket(int fd) {
        this.fd = fd;
    }

    public static IcmpSocket open(NetworkNamespace namespace, InetAddress peer) throws IOException {
        IcmpSocket socket = namespace.call(() -> new IcmpSocket(
                LibC.check(LibC.socket(AF_INET, LibC.SOCK_RAW | LibC.O_CLOEXEC, IPPROTO_ICMP), "open a raw socket")));
        socket.memory.bytes().putShort(0, (short) AF_INET).put(4, peer.getAddress());
        try {
            LibC.check(LibC.connect(socket.fd, socket.memory.address(), SOCKADDR_IN_BYTES), "reach " + peer);
        } catch (OsException e) {
            socket.close();
            throw e;
        }
        return socket;
    }

    /** Sends an ICMP message, and says whether the kernel took it. */
    public boolean send(byte[] message) {
        memory.bytes().put(0, message);
        return LibC.write(fd, memory.address(), message.length) >= 0;
    }

    /** Returns the next IP packet, which is valid until the next call, or nothing after the timeout. */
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

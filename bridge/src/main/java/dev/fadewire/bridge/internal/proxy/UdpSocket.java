package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.io.Loop;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A UDP socket on the loop that never blocks. Netty's channels do not serve here, since they skip empty datagrams. Use it on
 * the loop only.
 */
interface UdpSocket extends Closeable {
    int BUFFER_BYTES = 4 << 20;

    /**
     * The addresses of a datagram.
     *
     * @param recipient the address that it was sent to, where the system tells
     */
    record Envelope(InetSocketAddress sender, @Nullable InetAddress recipient) {}

    /** Opens a socket of this address's family. */
    static UdpSocket open(Loop loop, InetSocketAddress address) throws IOException {
        return loop.usesEpoll() ? new EpollUdpSocket(loop, address) : new NioUdpSocket(loop, address);
    }

    void setReuseAddress(boolean on) throws IOException;

    void bind(InetSocketAddress local) throws IOException;

    /** From now on it takes only that peer's datagrams, and throws {@link java.net.PortUnreachableException} if nothing listens there. */
    void connect(InetSocketAddress peer) throws IOException;

    InetSocketAddress localAddress() throws IOException;

    /** Calls back for as long as a datagram or an error is waiting. */
    void watch(Runnable onReady);

    /** Reads a datagram into a direct buffer at its position, and moves the position past it. Returns null if none waits. */
    @Nullable
    Envelope receive(ByteBuffer into) throws IOException;

    /** Sends the remaining bytes of a direct buffer. Returns false if the send buffer is full. */
    boolean send(ByteBuffer datagram, InetSocketAddress to) throws IOException;

    /** Datagrams that found the receive buffer full, where the system tells. */
    long droppedByKernel();

    @Override
    void close();
}

package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.nativestubs.internal.DatagramRecipient;
import io.netty.channel.ChannelException;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.DatagramSocketAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A {@link UdpSocket} for Linux's loop. It also learns to which address a datagram for a wildcard was sent. */
final class EpollUdpSocket implements UdpSocket {
    private static final int SOL_SOCKET = 1;

    /** The socket's statistics: nine integers, of which the last counts drops. */
    private static final int SO_MEMINFO = 55;

    private static final int MEMINFO_BYTES = 9 * Integer.BYTES;

    private final Loop loop;
    private final LinuxSocket socket;
    private Runnable unwatch = () -> {};
    private @Nullable DatagramRecipient recipients;
    private long dropped;

    /** A socket drops only while it is full, so the counter need not be read again before it has received more. */
    private boolean mayHaveDropped;

    EpollUdpSocket(Loop loop, InetSocketAddress address) throws IOException {
        this.loop = loop;
        try {
            socket = LinuxSocket.newSocketDgram(SocketProtocolFamily.of(Addresses.familyOf(address)));
        } catch (ChannelException e) {
            throw new IOException(Failures.reason(Objects.requireNonNullElse(e.getCause(), e)), e);
        }
        socket.setReceiveBufferSize(BUFFER_BYTES);
        socket.setSendBufferSize(BUFFER_BYTES);
    }

    @Override
    public void setReuseAddress(boolean on) throws IOException {
        socket.setReuseAddress(on);
    }

    @Override
    public void bind(InetSocketAddress local) throws IOException {
        if (local.getAddress().isAnyLocalAddress()) {
            recipients = new DatagramRecipient();
            if (local.getAddress() instanceof Inet4Address) {
                socket.setIntOpt(DatagramRecipient.SOL_IP, DatagramRecipient.IP_PKTINFO, 1);
            } else {
                socket.setIntOpt(DatagramRecipient.SOL_IPV6, DatagramRecipient.IPV6_RECVPKTINFO, 1);
            }
        }
        socket.bind(local);
    }

    @Override
    public void connect(InetSocketAddress peer) throws IOException {
        socket.connect(peer);
    }

    @Override
    public InetSocketAddress localAddress() {
        return socket.localAddress();
    }

    @Override
    public void watch(Runnable onReady) {
        unwatch = loop.watch(socket.intValue(), onReady);
    }

    @Override
    public @Nullable Envelope receive(ByteBuffer into) throws IOException {
        InetAddress recipient =
                recipients == null ? null : recipients.peek(socket.intValue()).orElse(null);
        if (recipients != null && !recipients.hasFoundDatagram()) {
            return null; // one that comes just now would be taken without its address
        }
        DatagramSocketAddress sender = socket.recvFrom(into, into.position(), into.limit());
        if (sender == null) {
            return null;
        }
        mayHaveDropped = true;
        into.position(into.position() + sender.receivedAmount());
        return new Envelope(sender, recipient);
    }

    @Override
    public boolean send(ByteBuffer datagram, InetSocketAddress to) throws IOException {
        return socket.sendTo(datagram, datagram.position(), datagram.limit(), to.getAddress(), to.getPort())
                == datagram.remaining();
    }

    @Override
    public long droppedByKernel() {
        if (mayHaveDropped) {
            mayHaveDropped = false;
            ByteBuffer statistics = ByteBuffer.allocate(MEMINFO_BYTES).order(ByteOrder.nativeOrder());
            try {
                socket.getRawOpt(SOL_SOCKET, SO_MEMINFO, statistics);
                dropped = Integer.toUnsignedLong(statistics.getInt(MEMINFO_BYTES - Integer.BYTES));
            } catch (IOException unknownOption) {
                // Then this kernel does not tell.
            }
        }
        return dropped;
    }

    @Override
    public void close() {
        unwatch.run();
        unwatch = () -> {};
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

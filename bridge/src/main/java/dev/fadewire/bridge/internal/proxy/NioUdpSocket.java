package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Loop;
import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketOption;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import org.jspecify.annotations.Nullable;

/** A {@link UdpSocket} for the portable loop, which needs nothing native. */
final class NioUdpSocket implements UdpSocket {
    private final Loop loop;
    private final DatagramChannel channel;
    private Runnable unwatch = () -> {};

    NioUdpSocket(Loop loop, InetSocketAddress address) throws IOException {
        this.loop = loop;
        try {
            channel = DatagramChannel.open(Addresses.familyOf(address));
        } catch (UnsupportedOperationException e) {
            throw new IOException(Failures.reason(e), e);
        }
        channel.configureBlocking(false);
        enlarge(StandardSocketOptions.SO_RCVBUF);
        enlarge(StandardSocketOptions.SO_SNDBUF);
    }

    @Override
    public void setReuseAddress(boolean on) throws IOException {
        channel.setOption(StandardSocketOptions.SO_REUSEADDR, on);
    }

    @Override
    public void bind(InetSocketAddress local) throws IOException {
        channel.bind(local);
    }

    @Override
    public void connect(InetSocketAddress peer) throws IOException {
        channel.connect(peer);
    }

    @Override
    public InetSocketAddress localAddress() throws IOException {
        return (InetSocketAddress) channel.getLocalAddress();
    }

    @Override
    public void watch(Runnable onReady) {
        IoRegistration registration = loop.executor()
                .register(new NioSelectableChannelIoHandle<>(channel) {
                    @Override
                    protected void handle(DatagramChannel ready, SelectionKey key) {
                        loop.guard(onReady);
                    }

                    @Override
                    public void close() {
                        // The socket's owner closes it.
                    }
                })
                .getNow();
        registration.submit(NioIoOps.READ);
        unwatch = registration::cancel;
    }

    @Override
    public @Nullable Envelope receive(ByteBuffer into) throws IOException {
        return channel.receive(into) instanceof InetSocketAddress sender ? new Envelope(sender, null) : null;
    }

    @Override
    public boolean send(ByteBuffer datagram, InetSocketAddress to) throws IOException {
        int length = datagram.remaining();
        if (length == 0 && channel.isConnected()) {
            sendEmpty(to);
            return true;
        }
        return channel.send(datagram, to) == length;
    }

    @Override
    public long droppedByKernel() {
        return 0;
    }

    @Override
    public void close() {
        unwatch.run();
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Java's connected channels skip an empty datagram, so an unconnected one sends it from the same port. */
    private void sendEmpty(InetSocketAddress to) throws IOException {
        setReuseAddress(true);
        try (DatagramChannel twin = DatagramChannel.open(Addresses.familyOf(to))) {
            twin.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(localAddress())
                    .send(ByteBuffer.allocate(0), to);
        } finally {
            setReuseAddress(false);
        }
    }

    /** Linux caps a buffer that is too large, but the BSDs refuse it. */
    private void enlarge(SocketOption<Integer> buffer) {
        for (int bytes = BUFFER_BYTES; bytes >= 1 << 16; bytes /= 2) {
            try {
                channel.setOption(buffer, bytes);
                return;
            } catch (IOException tooLarge) {
                // Half as much may do.
            }
        }
    }
}

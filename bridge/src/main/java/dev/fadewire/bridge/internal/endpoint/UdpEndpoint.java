package dev.fadewire.bridge.internal.endpoint;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.UdpPorts;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.queue.Counters;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.RawUnixChannelOption;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** A frame in each datagram. It takes datagrams from anyone, and sends to its peer or else to the first sender. */
final class UdpEndpoint extends SimpleChannelInboundHandler<DatagramPacket> implements Endpoint {
    private static final int SOCKET_BUFFER_BYTES = 4 << 20;

    private static final int LONGEST_DATAGRAM = 65_507;
    private static final int WARM_UP_FRAMES = 250;

    /** Linux's socket statistics: nine integers, of which the last counts drops. */
    private static final RawUnixChannelOption SO_MEMINFO = new RawUnixChannelOption("SO_MEMINFO", 1, 55, 36);

    private final DatagramChannel channel;
    private final int linkType;
    private final EndpointContext site;
    private final Loop loop;
    private @Nullable InetSocketAddress peer;
    private @Nullable Ingress inlet;

    /** Until the first frame goes to a peer on this host that the user has named. */
    private boolean isPeerUnchecked;

    private UdpEndpoint(InetSocketAddress local, @Nullable InetSocketAddress peer, int linkType, EndpointContext site) {
        this.site = site;
        this.peer = peer;
        isPeerUnchecked = peer != null && peer.getAddress().isLoopbackAddress();
        this.linkType = linkType;
        loop = site.loop();
        channel = loop.newDatagramChannel(SocketProtocolFamily.of(Addresses.familyOf(local)));
    }

    static Plan parse(Spec spec) {
        spec.allow("peer", "frames");
        InetSocketAddress local = Addresses.inet(spec.subject());
        InetSocketAddress peer = spec.get("peer", Addresses::inet).orElse(null);
        int linkType = Endpoints.linkTypeOf(spec);
        if (peer != null) {
            checkPeer(local, peer);
        }
        return site -> new UdpEndpoint(local, peer, linkType, site).bind(local);
    }

    @Override
    public CompletableFuture<?> start(Ingress newInlet) {
        inlet = newInlet;
        channel.config().setAutoRead(true);
        return AT_ONCE;
    }

    /** Netty's first datagram takes some 20 ms, so a twin of this socket talks to itself on loopback. */
    @Override
    public void warmUp(Packet sample, Ingress nowhere) {
        InetSocketAddress loopback = Addresses.inet("0");
        try (UdpEndpoint twin = new UdpEndpoint(loopback, null, sample.linkType(), site).bind(loopback)) {
            twin.peer = twin.channel.localAddress();
            loop.call(() -> twin.start(nowhere)).join();
            for (int i = 0; i < WARM_UP_FRAMES; i++) {
                loop.run(() -> twin.send(sample, 0, new Counters()));
            }
        } catch (InputException loopbackIsDown) {
            // Then the first frame is slow.
        }
    }

    @Override
    public int linkType() {
        return linkType;
    }

    @Override
    public Beyond beyond() {
        return Beyond.PROGRAM;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        if (peer == null) {
            site.tellUndeliverable(
                    "no peer",
                    this,
                    () -> "nobody has sent to that port yet. Add peer=HOST:PORT, or let the program there send first.");
            return false;
        }
        if (!channel.isWritable()) {
            site.tellUndeliverable(
                    "socket full",
                    this,
                    () -> "the way to its peer is slower than the link. Set a --rate that it can carry.");
            return false;
        }
        if (isPeerUnchecked) {
            isPeerUnchecked = false;
            checkThatSomebodyListens(peer);
        }
        ByteBuf copy = channel.alloc()
                .directBuffer(packet.frame().limit())
                .writeBytes(packet.frame().duplicate());
        // On the loop, a datagram is sent or refused before this returns, unless the socket is full.
        Throwable refusal =
                channel.writeAndFlush(new DatagramPacket(copy, peer)).cause();
        if (refusal != null) {
            int length = packet.frame().limit();
            site.tellUndeliverable(
                    length > LONGEST_DATAGRAM ? "datagram" : "refused",
                    this,
                    () -> length > LONGEST_DATAGRAM
                            ? "its " + length
                                    + " bytes do not fit a datagram. Use a stream: endpoint, or lower the sender's MTU."
                            : Failures.reason(refusal) + ". Check the route and the firewall towards its peer.");
        }
        return refusal == null;
    }

    @Override
    public long droppedByKernel() {
        ByteBuffer statistics = loop.usesEpoll() ? channel.config().getOption(SO_MEMINFO) : null;
        return statistics == null
                ? 0
                : Integer.toUnsignedLong(
                        statistics.order(ByteOrder.nativeOrder()).getInt(8 * Integer.BYTES));
    }

    @Override
    public String describe() {
        return "udp:" + Addresses.format(channel.localAddress());
    }

    @Override
    public void close() {
        channel.close().awaitUninterruptibly();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
        if (peer == null) {
            peer = datagram.sender();
        }
        requireNonNull(inlet)
                .receive(
                        linkType,
                        datagram.content().nioBuffer(),
                        datagram.sender().hashCode());
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        requireNonNull(inlet).endBatch();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        // An IOException tells of an earlier datagram that found nobody, which a link must live with.
        if (!(cause instanceof IOException)) {
            loop.outcome().completeExceptionally(cause);
        }
    }

    /** Off the loop, so that the frame is not late for it. */
    private void checkThatSomebodyListens(InetSocketAddress address) {
        String own = describe();
        ForkJoinPool.commonPool().execute(() -> {
            if (UdpPorts.isUnused(address.getPort())) {
                site.mishaps()
                        .tell(
                                "nobody listens",
                                this,
                                () -> "nothing listens at " + Addresses.format(address) + ", the peer of " + own
                                        + ", so frames for it are lost although they count as delivered. Start the program there, or correct peer=.");
            }
        });
    }

    private UdpEndpoint bind(InetSocketAddress local) {
        ChannelFuture bound = new Bootstrap()
                .group(loop.executor())
                .channelFactory((ChannelFactory<DatagramChannel>) () -> channel)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES)
                .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER_BYTES)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(1 << 16).maxMessagesPerRead(BATCH))
                .handler(this)
                .bind(local)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw Addresses.cannotListen(local, bound.cause());
        }
        return this;
    }

    private static void checkPeer(InetSocketAddress local, InetSocketAddress peer) {
        if (peer.getPort() == 0 || peer.equals(local)) {
            throw new InputException("the peer is this socket itself, or port 0. Give the port of the other program.");
        }
        boolean wrongFamily = isIpv4(local) != isIpv4(peer)
                && (isIpv4(local) || !local.getAddress().isAnyLocalAddress());
        if (wrongFamily
                || (local.getAddress().isLoopbackAddress() && !peer.getAddress().isLoopbackAddress())) {
            throw new InputException(Addresses.format(local) + " cannot reach " + Addresses.format(peer)
                    + ". Listen on an address that can, as in udp:" + (isIpv4(peer) ? "0.0.0.0" : "[::]") + ":"
                    + local.getPort() + ".");
        }
    }

    private static boolean isIpv4(InetSocketAddress address) {
        return address.getAddress() instanceof Inet4Address;
    }
}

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

/**
 * The {@code udp:} endpoint: one frame in each datagram. It receives from anyone, and sends to the configured peer or
 * else to the first sender.
 */
final class UdpEndpoint extends SimpleChannelInboundHandler<DatagramPacket> implements Endpoint {
    private static final int SOCKET_BUFFER_BYTES = 4 << 20;

    private static final int LONGEST_DATAGRAM = 65_507;
    private static final int WARM_UP_FRAMES = 250;

    /** Linux's socket statistics: nine integers, of which the last counts drops. */
    private static final RawUnixChannelOption SO_MEMINFO = new RawUnixChannelOption("SO_MEMINFO", 1, 55, 36);

    private final DatagramChannel channel;
    private final int linkType;
    private final EndpointContext context;
    private final Loop loop;
    private @Nullable InetSocketAddress peer;
    private @Nullable Ingress ingress;

    /**
     * True until the first frame is sent, if the user named a peer on loopback. That frame triggers a check for a
     * listener.
     */
    private boolean isPeerUnchecked;

    private UdpEndpoint(
            InetSocketAddress local, @Nullable InetSocketAddress peer, int linkType, EndpointContext context) {
        this.context = context;
        this.peer = peer;
        isPeerUnchecked = peer != null && peer.getAddress().isLoopbackAddress();
        this.linkType = linkType;
        loop = context.loop();
        channel = loop.newDatagramChannel(SocketProtocolFamily.of(Addresses.familyOf(local)));
    }

    static Opener parse(Spec spec) {
        spec.allow("peer", "frames");
        InetSocketAddress local = Addresses.inet(spec.subject());
        InetSocketAddress peer = spec.get("peer", Addresses::inet).orElse(null);
        int linkType = Endpoints.linkTypeOf(spec);
        if (peer != null) {
            checkPeer(local, peer);
        }
        return context -> new UdpEndpoint(local, peer, linkType, context).bind(local);
    }

    @Override
    public CompletableFuture<?> start(Ingress newIngress) {
        ingress = newIngress;
        channel.config().setAutoRead(true);
        return AT_ONCE;
    }

    /** Netty's first datagram takes about 20 ms, so a temporary socket sends some to itself on loopback. */
    @Override
    public void warmUp(Packet sample, Ingress nowhere) {
        InetSocketAddress loopback = Addresses.inet("0");
        try (UdpEndpoint twin = new UdpEndpoint(loopback, null, sample.linkType(), context).bind(loopback)) {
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
    public ReceiverKind receiverKind() {
        return ReceiverKind.PROGRAM;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        if (peer == null) {
            context.warnUndeliverable(
                    "no peer",
                    this,
                    () -> "nobody has sent to that port yet. Add peer=HOST:PORT, or let the program there send first.");
            return false;
        }
        if (!channel.isWritable()) {
            context.warnUndeliverable(
                    "socket full",
                    this,
                    () ->
                            "the socket's send buffer is full, since the path to its peer is slower than the link. Set a --rate that it can carry.");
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
            context.warnUndeliverable(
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
    protected void channelRead0(ChannelHandlerContext handlerContext, DatagramPacket datagram) {
        if (peer == null) {
            peer = datagram.sender();
        }
        requireNonNull(ingress)
                .receive(
                        linkType,
                        datagram.content().nioBuffer(),
                        datagram.sender().hashCode());
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext handlerContext) {
        requireNonNull(ingress).endBatch();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext handlerContext, Throwable cause) {
        // An IOException reports that an earlier datagram could not be delivered, which must not end the run.
        if (!(cause instanceof IOException)) {
            loop.outcome().completeExceptionally(cause);
        }
    }

    /** Checks outside the event loop, so that the frame is not delayed. */
    private void checkThatSomebodyListens(InetSocketAddress address) {
        String own = describe();
        ForkJoinPool.commonPool().execute(() -> {
            if (UdpPorts.isUnused(address.getPort())) {
                context.warningLog()
                        .warnOnce(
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

package dev.fadewire.bridge.internal.io;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;

/** Stream sockets on a loop, over TCP or a Unix socket. */
public final class Sockets {
    /** The limits on unsent bytes, above which a connection counts as full. */
    private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(2 << 20, 4 << 20);

    private static final int CONNECT_MILLIS = 2000;
    private static final int MOST_READ_BYTES = 1 << 18;

    private final Loop loop;
    private final SocketAddress address;
    private final boolean isUnix;

    public Sockets(Loop loop, SocketAddress address) {
        this.loop = loop;
        this.address = address;
        isUnix = address instanceof UnixDomainSocketAddress;
    }

    /** Binds, but accepts nobody until {@link Listener#start}. */
    public Listener listen(Supplier<ChannelHandler> handlers) throws IOException {
        SocketFiles.removeIfStale(address);
        ChannelFuture bound = new ServerBootstrap()
                .group(loop.executor())
                .channelFactory((ChannelFactory<ServerChannel>) this::newServer)
                .option(ChannelOption.AUTO_READ, false)
                .childHandler(initializer(handlers))
                .bind(nettyAddress())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw Addresses.cannotListen(address, bound.cause());
        }
        SocketFiles.handOver(address);
        return new Listener(bound.channel(), isUnix ? address : bound.channel().localAddress());
    }

    /** Where a connection is served, and by what. */
    public record Accepted(Loop loop, ChannelHandler handler) {}

    /**
     * Listens on a Unix socket that only this user can connect to. It gets its name when it is ready. The function is
     * given what tells of a connection's end.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // a failure closes the connection
    public Listener listenPrivately(Function<ChannelFuture, Accepted> acceptor) throws IOException {
        Path path = ((UnixDomainSocketAddress) address).getPath();
        SocketFiles.removeIfStale(address);
        ServerChannel server = newServer();
        server.pipeline().addLast(new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object connection) {
                loop.guard(() -> {
                    Channel channel = (Channel) connection;
                    Accepted accepted = acceptor.apply(channel.closeFuture());
                    channel.pipeline().addLast(initializer(accepted::handler));
                    register(channel, accepted.loop());
                });
            }
        });
        server.config().setAutoRead(false);
        register(server, loop).syncUninterruptibly();
        Listener listener = new Listener(server, address);
        try {
            SocketFiles.createPrivately(path, hidden -> {
                ChannelFuture bound = server.bind(new Sockets(loop, UnixDomainSocketAddress.of(hidden)).nettyAddress())
                        .awaitUninterruptibly();
                if (!bound.isSuccess()) {
                    throw Addresses.cannotListen(address, bound.cause());
                }
            });
        } catch (FileAlreadyExistsException e) {
            throw Addresses.cannotListen(address, new IOException("the name is in use", e));
        } catch (IOException e) {
            throw Addresses.cannotListen(address, e);
        }
        listener.start();
        return listener;
    }

    /** As Netty's own bootstraps do it. */
    private static ChannelFuture register(Channel channel, Loop on) {
        EventLoopGroup group = on.executor();
        return group.register(channel);
    }

    public ChannelFuture connect(Supplier<ChannelHandler> handlers) {
        return new Bootstrap()
                .group(loop.executor())
                .channelFactory((ChannelFactory<Channel>) this::newClient)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .handler(initializer(handlers))
                .connect(nettyAddress());
    }

    /**
     * A bound socket.
     *
     * @param address with the port that it really got
     */
    public record Listener(Channel channel, SocketAddress address) implements Closeable {
        public void start() {
            channel.config().setAutoRead(true);
        }

        @Override
        public void close() throws IOException {
            channel.close().awaitUninterruptibly();
            SocketFiles.remove(address);
        }
    }

    private ChannelHandler initializer(Supplier<ChannelHandler> handlers) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                channel.config().setWriteBufferWaterMark(BACKLOG);
                channel.config().setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator(2048, 2048, MOST_READ_BYTES));
                if (!isUnix) {
                    channel.config().setOption(ChannelOption.TCP_NODELAY, true);
                    channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
                }
                channel.pipeline().addLast(handlers.get());
            }
        };
    }

    private ServerChannel newServer() {
        SocketProtocolFamily family = SocketProtocolFamily.of(Addresses.familyOf(address));
        if (loop.usesEpoll()) {
            return isUnix ? new EpollServerDomainSocketChannel() : new EpollServerSocketChannel(family);
        }
        return isUnix
                ? new NioServerDomainSocketChannel()
                : new NioServerSocketChannel(SelectorProvider.provider(), family);
    }

    private Channel newClient() {
        if (loop.usesEpoll()) {
            return isUnix ? new EpollDomainSocketChannel() : new EpollSocketChannel();
        }
        return isUnix ? new NioDomainSocketChannel() : new NioSocketChannel();
    }

    private SocketAddress nettyAddress() {
        return isUnix && loop.usesEpoll() ? new DomainSocketAddress(address.toString()) : address;
    }
}

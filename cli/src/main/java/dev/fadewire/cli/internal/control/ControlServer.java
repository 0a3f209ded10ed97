package dev.fadewire.cli.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.io.Sockets;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Serves the API on its own thread, so that requests do not delay frames. */
public final class ControlServer implements Closeable {
    private static final int MOST_REQUEST_BYTES = 1 << 16;
    private static final String OWN_FILES_ONLY =
            "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

    private final Resources resources = new Resources();
    private final Loop loop = resources.add(new Loop());
    private final List<Sockets.Listener> listeners = new ArrayList<>();
    private volatile @Nullable Api api;

    /** A socket that only its owner can open, and that therefore needs no token. */
    public void listenOn(Path socket) throws IOException {
        listen(UnixDomainSocketAddress.of(socket), request -> Optional.empty());
        Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
    }

    /** A port on loopback. Returns the dashboard's address, with the token. */
    public String listenOnPort(int port) throws IOException {
        WebGuard guard = new WebGuard();
        return "http://" + Addresses.format(listen(Addresses.inet(Integer.toString(port)), guard::refusal)) + "/#token="
                + guard.token();
    }

    /** Starts accepting connections. Until then they wait in the listen queue. */
    public void start(Controls controls) {
        api = new Api(controls);
        listeners.forEach(Sockets.Listener::start);
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private SocketAddress listen(SocketAddress address, Function<HttpRequest, Optional<Api.Answer>> guard)
            throws IOException {
        Sockets.Listener listener = resources.add(new Sockets(loop, address).listen(() -> new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                channel.pipeline()
                        .addLast(
                                new HttpServerCodec(),
                                new HttpObjectAggregator(MOST_REQUEST_BYTES),
                                new Handler(guard));
            }
        }));
        listeners.add(listener);
        return listener.address();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // a client that has left needs no more
    private final class Handler extends SimpleChannelInboundHandler<FullHttpRequest> {
        private final Function<HttpRequest, Optional<Api.Answer>> guard;

        Handler(Function<HttpRequest, Optional<Api.Answer>> guard) {
            this.guard = guard;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) throws IOException {
            if (!context.channel().isWritable()) {
                context.close(); // the client sends requests without reading the responses
                return;
            }
            Api.Answer answer = answer(request);
            FullHttpResponse response = new DefaultFullHttpResponse(
                    HttpVersion.HTTP_1_1, answer.status(), Unpooled.copiedBuffer(answer.body(), UTF_8));
            response.headers()
                    .set(HttpHeaderNames.CONTENT_TYPE, answer.type())
                    .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes())
                    .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
                    .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, OWN_FILES_ONLY)
                    .set("x-content-type-options", "nosniff");
            ChannelFuture sent = context.writeAndFlush(response);
            if (!HttpUtil.isKeepAlive(request) || request.decoderResult().isFailure()) {
                sent.addListener(ChannelFutureListener.CLOSE);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.close();
        }

        private Api.Answer answer(FullHttpRequest request) throws IOException {
            if (request.decoderResult().isFailure()) {
                return Api.error(request, HttpResponseStatus.BAD_REQUEST, "this is not a valid HTTP request.");
            }
            Optional<Api.Answer> refusal = guard.apply(request);
            try {
                return refusal.isPresent() ? refusal.get() : requireNonNull(api).answer(request);
            } catch (IllegalArgumentException e) {
                return Api.error(request, HttpResponseStatus.BAD_REQUEST, String.valueOf(e.getMessage()));
            }
        }
    }
}

package dev.fadewire.bridge.internal.endpoint;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Connection;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Sockets;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.queue.Counters;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The {@code stream:} endpoint: length-prefixed frames, as QEMU's stream backend sends them. It has one peer at a time,
 * and takes a new one after a disconnect.
 */
final class StreamEndpoint implements Endpoint {
    private static final long RETRY_MILLIS = 500;

    private final Loop loop;
    private final EndpointContext context;
    private final Sockets sockets;
    private final int linkType;
    private final Sockets.@Nullable Listener listener;
    private final String description;
    private @Nullable Ingress ingress;
    private @Nullable Peer peer;
    private boolean isClosed;

    private StreamEndpoint(SocketAddress address, boolean connects, int linkType, EndpointContext context)
            throws IOException {
        this.linkType = linkType;
        loop = context.loop();
        this.context = context;
        sockets = new Sockets(loop, address);
        listener = connects ? null : sockets.listen(Peer::new);
        description = "stream:"
                + (listener == null ? Addresses.format(address) + ",connect" : Addresses.format(listener.address()));
    }

    static Opener parse(Spec spec) {
        SocketAddress address =
                Addresses.inetOrUnix(spec.allow("connect", "frames").subject());
        boolean connects = spec.flag("connect", false);
        int linkType = Endpoints.linkTypeOf(spec);
        return context -> new StreamEndpoint(address, connects, linkType, context);
    }

    @Override
    public CompletableFuture<?> start(Ingress newIngress) {
        ingress = newIngress;
        CompletableFuture<Boolean> tried = new CompletableFuture<>();
        if (listener == null) {
            connect(tried);
        } else {
            listener.start();
            tried.complete(true);
        }
        return tried;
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
                    "not connected", this, () -> "no peer is connected. Start the program there before the traffic.");
            return false;
        }
        if (packet.frame().limit() > Connection.LONGEST_MESSAGE) {
            context.warnUndeliverable(
                    "message",
                    this,
                    () -> "it is longer than a message's " + Connection.LONGEST_MESSAGE
                            + " bytes. Send shorter frames.");
            return false;
        }
        return peer.send(packet.frame());
    }

    @Override
    public String describe() {
        return description;
    }

    @Override
    public void close() throws IOException {
        isClosed = true;
        if (peer != null) {
            peer.hangUp();
        }
        if (listener != null) {
            listener.close();
        }
    }

    /** Tries until it succeeds. The future completes after the first try, and only that one is reported. */
    private void connect(CompletableFuture<Boolean> tried) {
        if (isClosed) {
            return;
        }
        sockets.connect(Peer::new).addListener(attempt -> {
            if (!attempt.isSuccess()) {
                if (!tried.isDone()) {
                    context.warningLog()
                            .warn(description + " cannot connect: " + Failures.reason(attempt.cause())
                                    + ". It keeps trying.");
                }
                connectLater();
            }
            tried.complete(true);
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the attempt has its own listener
    private void connectLater() {
        loop.executor()
                .schedule(() -> connect(CompletableFuture.completedFuture(true)), RETRY_MILLIS, TimeUnit.MILLISECONDS);
    }

    private final class Peer extends Connection {
        Peer() {
            super(loop);
        }

        boolean send(ByteBuffer frame) {
            if (!hasRoomForFrame()) {
                return false;
            }
            compose();
            queue(frame);
            flush();
            return true;
        }

        void hangUp() {
            end();
        }

        @Override
        protected void onOpen() {
            if (peer == null && !isClosed) {
                peer = this;
            } else {
                fail("was turned away, since there is a peer already");
            }
        }

        @Override
        protected void onMessage(ByteBuffer bytes) {
            requireNonNull(ingress).receive(linkType, bytes);
        }

        @Override
        protected void onBatchEnd() {
            if (!isClosed) {
                requireNonNull(ingress).endBatch();
            }
        }

        @Override
        protected void onFault(String phrase) {
            onStall(phrase);
            if (peer == this) {
                peer = null;
                if (listener == null) {
                    connectLater();
                }
            }
        }

        @Override
        protected void onStall(String phrase) {
            context.warningLog().warn(description + ": the peer at " + peerAddress() + " " + phrase + ".");
        }
    }
}

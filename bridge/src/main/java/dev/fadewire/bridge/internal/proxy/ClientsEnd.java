package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.endpoint.EndpointContext;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.serializers.LinkType;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The proxy's end A, to which the clients send. */
final class ClientsEnd extends ProxyEnd {
    private static final long SHORTEST_SWEEP_GAP_NANOS = 10_000_000;
    private static final long LONGEST_SWEEP_GAP_NANOS = 1_000_000_000;
    private static final int WARM_UP_DATAGRAMS = 250;

    private final Listeners listeners;
    private @Nullable Future<?> sweeps;

    ClientsEnd(Clients clients, EndpointContext context) {
        super(clients, context);
        listeners = context.loop()
                .call(() -> new Listeners(context.loop(), clients.spec().listen()));
    }

    @Override
    public CompletableFuture<?> start(Ingress ingress) {
        listeners.watch(listener -> readBatch(listener, ingress));
        long gapNanos = Math.max(
                SHORTEST_SWEEP_GAP_NANOS,
                Math.min(LONGEST_SWEEP_GAP_NANOS, clients.spec().idleNanos() / 4));
        sweeps = context.loop()
                .executor()
                .scheduleWithFixedDelay(
                        () -> context.loop().guard(clients::expire), gapNanos, gapNanos, TimeUnit.NANOSECONDS);
        return AT_ONCE;
    }

    /** The first datagram would be late by the loading of classes, so a temporary socket sends some to itself on loopback. */
    @Override
    public void warmUp(Packet sample, Ingress nowhere) {
        context.loop().run(() -> {
            InetSocketAddress loopback = Addresses.inet("0");
            try (UdpSocket socket = UdpSocket.open(context.loop(), loopback)) {
                socket.bind(loopback);
                InetSocketAddress own = socket.localAddress();
                socket.watch(() -> {});
                Client twin = new Client(new Client.Flow(own, own), socket, socket);
                for (int i = 0; i < WARM_UP_DATAGRAMS; i++) {
                    forward(twin, buffer.clear().limit(100));
                    socket.receive(buffer.clear().position(Client.HEADROOM));
                    clients.find(twin.flow);
                    nowhere.receive(LinkType.RAW_IP, twin.toPacket(buffer, true), twin);
                }
            } catch (IOException loopbackIsDown) {
                // Then the first datagram is slow.
            }
        });
    }

    @Override
    boolean forward(Client client, ByteBuffer datagram) throws IOException {
        return client.toClient.send(datagram, client.flow.client());
    }

    @Override
    public long droppedByKernel() {
        return listeners.droppedByKernel();
    }

    @Override
    public String describe() {
        return "udp:" + Addresses.format(listeners.address());
    }

    @Override
    public void close() {
        if (sweeps != null) {
            sweeps.cancel(false);
        }
        listeners.close();
    }

    private void readBatch(Listeners.Listener listener, Ingress ingress) {
        try {
            for (int count = 0; count < BATCH; count++) {
                UdpSocket.Envelope envelope =
                        listener.socket().receive(buffer.clear().position(Client.HEADROOM));
                if (envelope == null) {
                    break;
                }
                Client client = clientOf(envelope.sender(), listeners.answererOf(listener, envelope));
                if (client == null) {
                    ingress.countUndeliverable();
                } else {
                    ingress.receive(LinkType.RAW_IP, client.toPacket(buffer, true), client);
                }
            }
        } catch (IOException e) {
            warnOnce(
                    "receive",
                    () -> describe() + " could not receive: " + Failures.reason(e)
                            + ". Check that the clients still run.");
        }
        ingress.endBatch();
    }

    /** Finds or adds a client. Returns null, with a warning, if there is no room for it. */
    private @Nullable Client clientOf(InetSocketAddress sender, Listeners.Listener answerer) {
        Client.Flow flow = new Client.Flow(sender, answerer.address());
        Client known = clients.find(flow);
        if (known != null) {
            return known;
        }
        if (clients.isFull()) {
            warnOnce(
                    "clients",
                    () -> describe() + " has reached its limit of clients, "
                            + clients.spec().mostClients() + ", so datagrams from new ones such as "
                            + Addresses.format(sender)
                            + " are lost, and count as undeliverable. Raise clients=, or lower idle= so that old ones expire sooner.");
            return null;
        }
        if (answerer.isWildcard()) {
            warnOnce(
                    "reply address",
                    () -> "cannot tell to which of this machine's addresses " + Addresses.format(sender)
                            + " has sent, so a reply may come from another, and be ignored. Listen on that address instead of "
                            + describe() + ".");
        }
        try {
            return clients.add(context.loop(), flow, answerer.socket());
        } catch (IOException e) {
            warnOnce(
                    "socket",
                    () -> "cannot open a socket to the target for " + Addresses.format(sender) + ": "
                            + Failures.reason(e)
                            + ". Such datagrams count as undeliverable. Check the route to the target, and 'ulimit -n'.");
            return null;
        }
    }
}

package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The proxy's table of clients, which both its ends use. Not thread-safe. */
final class Clients implements Closeable {
    private final ProxySpec spec;
    private final Map<Client.Flow, Client> byFlow = new HashMap<>();
    private Consumer<Client> onAdded = client -> {};
    private long droppedForExpired;

    Clients(ProxySpec spec) {
        this.spec = spec;
    }

    ProxySpec spec() {
        return spec;
    }

    void onAdded(Consumer<Client> listener) {
        onAdded = listener;
    }

    @Nullable
    Client find(Client.Flow flow) {
        return byFlow.get(flow);
    }

    boolean isFull() {
        return byFlow.size() >= spec.mostClients();
    }

    /** Adds a client, and opens its socket to the target. */
    Client add(Loop loop, Client.Flow flow, UdpSocket toClient) throws IOException {
        Client client = new Client(flow, toClient, connectToTarget(loop));
        byFlow.put(flow, client);
        onAdded.accept(client);
        return client;
    }

    UdpSocket connectToTarget(Loop loop) throws IOException {
        try (Resources opening = new Resources()) {
            UdpSocket socket = opening.add(UdpSocket.open(loop, spec.target()));
            socket.connect(spec.target());
            opening.transfer();
            return socket;
        }
    }

    /** Removes the clients that have been idle for long enough, and have no datagram in the link. */
    void expire() {
        long nanoTime = System.nanoTime();
        for (Iterator<Client> all = byFlow.values().iterator(); all.hasNext(); ) {
            Client client = all.next();
            if (!client.isOnAnyPacket() && nanoTime - client.activeNanoTime >= spec.idleNanos()) {
                droppedForExpired += client.toTarget.droppedByKernel();
                client.toTarget.close();
                all.remove();
            }
        }
    }

    /** The target's datagrams that the kernel has dropped at the clients' sockets. */
    long droppedByKernel() {
        return droppedForExpired
                + byFlow.values().stream()
                        .mapToLong(client -> client.toTarget.droppedByKernel())
                        .sum();
    }

    @Override
    public void close() {
        byFlow.values().forEach(client -> client.toTarget.close());
        byFlow.clear();
    }
}

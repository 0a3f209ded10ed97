package dev.fadewire.cli.internal.rootless;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/** Opens sockets of a namespace ahead of their use. Entering a namespace costs a thread, which a packet should not wait for. */
final class SocketSupply<T extends Closeable> implements Closeable {
    private static final int SPARES = 8;

    interface Opener<T> {
        T open(ProtocolFamily family) throws IOException;
    }

    private final NetworkNamespace namespace;
    private final Opener<T> opener;
    private final Map<ProtocolFamily, Queue<T>> spares = new ConcurrentHashMap<>();
    private final AtomicBoolean isRefilling = new AtomicBoolean();
    private boolean isClosed;

    SocketSupply(NetworkNamespace namespace, Opener<T> opener) {
        this.namespace = namespace;
        this.opener = opener;
    }

    /** Returns an unbound socket of the address's family. */
    T take(InetSocketAddress address) throws IOException {
        ProtocolFamily family = Addresses.familyOf(address);
        Queue<T> ready = spares.computeIfAbsent(family, first -> new ConcurrentLinkedQueue<>());
        T spare = ready.poll();
        if (ready.size() < SPARES / 2 && isRefilling.compareAndSet(false, true)) {
            Background.run(() -> refill(ready, family));
        }
        return spare != null ? spare : namespace.call(() -> opener.open(family));
    }

    @Override
    public synchronized void close() {
        isClosed = true;
        spares.values().forEach(ready -> ready.forEach(Background::close));
    }

    private synchronized void refill(Queue<T> ready, ProtocolFamily family) {
        try {
            if (!isClosed) {
                namespace.call(() -> {
                    while (ready.size() < SPARES) {
                        ready.add(opener.open(family));
                    }
                    return true;
                });
            }
        } catch (IOException e) {
            // Whoever finds no spare meets the same failure, and reports it.
        } finally {
            isRefilling.set(false);
        }
    }
}

package dev.fadewire.cli.internal.rootless;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;

/**
 * Carries the shell's TCP connections on from the gateway. A SYN waits until the host has connected to its destination.
 * Only then does the gateway listen there, so a closed port refuses the shell as it would refuse the host.
 */
final class TcpRelay implements Closeable {
    /** Linux gives up on a handshake after 127 seconds. */
    private static final long HANDSHAKE_SECONDS = 130;

    private static final long LAST_WAIT_SECONDS = 5;

    /** One attempt to connect. A SYN that is sent again has the same initial sequence number. */
    private record Attempt(Flow flow, int sequenceNumber) {}

    /** A socket of the gateway, and the handshakes that it waits for, by the client's address. */
    private record Listener(
            ServerSocketChannel socket,
            Map<SocketAddress, CompletableFuture<SocketChannel>> awaited,
            CompletableFuture<Boolean> ended) {}

    private final SocketSupply<ServerSocketChannel> supply;
    private final BiConsumer<String, String> warnOnce;

    /** Whether the destination has answered each attempt. */
    private final Map<Attempt, Boolean> attempts = new ConcurrentHashMap<>();

    private final Map<InetSocketAddress, Listener> listeners = new HashMap<>();
    private final Set<TcpSplice> splices = ConcurrentHashMap.newKeySet();

    TcpRelay(NetworkNamespace gateway, BiConsumer<String, String> warnOnce) {
        supply = new SocketSupply<>(gateway, ServerSocketChannel::open);
        this.warnOnce = warnOnce;
    }

    /** Returns whether the SYN must be kept from the gateway's kernel. Otherwise the caller passes it on. */
    boolean holdsSyn(Flow flow, int sequenceNumber, InetSocketAddress target, HeldFrame syn) {
        Attempt attempt = new Attempt(flow, sequenceNumber);
        Boolean isAnswered = attempts.get(attempt);
        if (isAnswered != null) {
            syn.discard();
            return !isAnswered;
        }
        if (attempts.size() >= Background.MOST_FLOWS) {
            warnOnce.accept(
                    "connections",
                    "without root, a shell has at most " + Background.MOST_FLOWS
                            + " TCP connections, and further ones are refused. Run this with sudo.");
            syn.discard();
            return false;
        }
        attempts.put(attempt, false);
        Background.run(() -> carry(attempt, target, syn));
        return true;
    }

    /** Lets slow servers read what has already crossed the link. */
    @Override
    public void close() {
        supply.close();
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(LAST_WAIT_SECONDS);
        while (splices.stream().anyMatch(TcpSplice::hasBytesForServer)) {
            if (System.nanoTime() - deadline > 0) {
                warnOnce.accept(
                        "unread",
                        "a server has not read all that the command sent, and the rest is lost. Let the command wait for it.");
                break;
            }
            LockSupport.parkNanos(10_000_000);
        }
    }

    private void carry(Attempt attempt, InetSocketAddress target, HeldFrame syn) {
        CompletableFuture<SocketChannel> accepted = new CompletableFuture<>();
        boolean isHeld = true;
        try (SocketChannel server = SocketChannel.open(Addresses.familyOf(target))) {
            if (!connects(server, target)) {
                return;
            }
            SocketChannel client;
            try {
                await(attempt.flow(), accepted);
                attempts.put(attempt, true);
                isHeld = false;
                syn.deliver();
                client = accepted.completeOnTimeout(null, HANDSHAKE_SECONDS, TimeUnit.SECONDS)
                        .join();
            } finally {
                stopAwaiting(attempt.flow(), accepted);
            }
            if (client != null) {
                splice(client, server);
            }
        } catch (IOException | UnsupportedOperationException e) {
            warnOnce.accept(
                    "connection",
                    "a connection to " + Addresses.format(attempt.flow().destination()) + " could not be relayed: "
                            + Failures.reason(e) + ". Check 'ulimit -n', or run this with sudo.");
        } finally {
            attempts.remove(attempt);
            if (isHeld) {
                syn.deliver(); // nobody listens for it, so the gateway refuses it
            }
        }
    }

    private static boolean connects(SocketChannel server, InetSocketAddress target) throws IOException {
        TcpSplice.prepare(server, target);
        try {
            return server.connect(target) && !target.equals(server.getLocalAddress()); // a socket can meet itself
        } catch (IOException refusedOrUnreachable) {
            return false;
        }
    }

    private void splice(SocketChannel client, SocketChannel server) {
        TcpSplice splice = new TcpSplice(client, server);
        splices.add(splice);
        splice.run();
        splices.remove(splice);
    }

    private synchronized void await(Flow flow, CompletableFuture<SocketChannel> accepted) throws IOException {
        InetSocketAddress address = flow.destination();
        Listener listener = listeners.get(address);
        if (listener == null) {
            ServerSocketChannel socket = supply.take(address);
            try {
                socket.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address, Background.MOST_FLOWS);
            } catch (IOException e) {
                socket.close();
                throw e;
            }
            Listener opened = new Listener(socket, new ConcurrentHashMap<>(), new CompletableFuture<>());
            Background.run(() -> {
                acceptUntilClosed(opened);
                opened.ended().complete(true);
            });
            listeners.put(address, opened);
            listener = opened;
        }
        listener.awaited().put(flow.source(), accepted);
    }

    private synchronized void stopAwaiting(Flow flow, CompletableFuture<SocketChannel> accepted) {
        Listener listener = listeners.get(flow.destination());
        if (listener != null
                && listener.awaited().remove(flow.source(), accepted)
                && listener.awaited().isEmpty()) {
            listeners.remove(flow.destination());
            Background.close(listener.socket());
            listener.ended().join(); // the port is free only once no thread is accepting on it
        }
    }

    private void acceptUntilClosed(Listener listener) {
        while (listener.socket().isOpen()) {
            try {
                SocketChannel client = listener.socket().accept();
                CompletableFuture<SocketChannel> waiting = listener.awaited().get(client.getRemoteAddress());
                if (waiting == null || !waiting.complete(client)) {
                    TcpSplice.reset(client);
                }
            } catch (ClosedChannelException e) {
                return;
            } catch (IOException e) {
                warnOnce.accept("accept", "a connection has to wait: " + Failures.reason(e) + ". Raise 'ulimit -n'.");
                LockSupport.parkNanos(100_000_000);
            }
        }
    }
}

package dev.fadewire.cli.internal.rootless;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Carries the shell's UDP on from the gateway. Each flow has a socket there and one on the host, until it falls idle. */
final class UdpRelay implements Closeable {
    /** RFC 4787 asks a NAT for two minutes at least. */
    private static final long IDLE_NANOS = TimeUnit.MINUTES.toNanos(3);

    private static final long SWEEP_MILLIS = 1000;

    /** The kernel cuts this down to net.core.rmem_max. */
    private static final int SOCKET_BYTES = 8 << 20;

    private static final int BATCH = 64;

    private final NetworkNamespace gateway;
    private final SocketSupply<DatagramChannel> supply;
    private final BiConsumer<String, String> warnOnce;
    private final Map<Flow, Pair> pairs = new ConcurrentHashMap<>();
    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final List<HeldFrame> refusals = new ArrayList<>();
    private volatile boolean isClosing;

    /** The two sockets of a flow. */
    private static final class Pair {
        final Flow flow;
        final DatagramChannel client;
        final DatagramChannel server;
        final long openedNanos = System.nanoTime();
        volatile long lastUsedNanos = openedNanos;

        /** The first datagram. If the destination refuses it, the gateway gets it again, and refuses it too. */
        @Nullable
        HeldFrame first;

        Pair(Flow flow, DatagramChannel client, DatagramChannel server, HeldFrame first) {
            this.flow = flow;
            this.client = client;
            this.server = server;
            this.first = first;
        }

        void forgetFirst() {
            if (first != null) {
                first.discard();
                first = null;
            }
        }
    }

    UdpRelay(NetworkNamespace gateway, BiConsumer<String, String> warnOnce) throws IOException {
        this.gateway = gateway;
        supply = new SocketSupply<>(gateway, DatagramChannel::open);
        this.warnOnce = warnOnce;
        Background.run(this::serve);
    }

    /** Whether the flow has its sockets, which then do not expire before the datagram reaches them. */
    boolean knows(Flow flow) {
        Pair pair = pairs.get(flow);
        if (pair != null) {
            pair.lastUsedNanos = System.nanoTime();
        }
        return pair != null;
    }

    /** Opens the sockets of a new flow. If the host has no route for it, the gateway will refuse the datagram. */
    void open(Flow flow, InetSocketAddress target, HeldFrame first) {
        try (Resources opening = new Resources()) {
            opening.onClose(first::discard);
            DatagramChannel server = opening.add(DatagramChannel.open(Addresses.familyOf(target)));
            if (!connects(server, target) || flow.source().getPort() == 0) {
                return;
            }
            DatagramChannel client = opening.add(supply.take(target));
            client.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(flow.destination())
                    .connect(flow.source());
            Pair pair = new Pair(flow, client, server, first);
            for (DatagramChannel socket : List.of(client, server)) {
                socket.setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BYTES)
                        .setOption(StandardSocketOptions.SO_SNDBUF, SOCKET_BYTES)
                        .configureBlocking(false)
                        .register(selector, SelectionKey.OP_READ, pair);
            }
            pairs.put(flow, pair);
            opening.transfer();
            selector.wakeup();
        } catch (IOException | UnsupportedOperationException e) {
            warnOnce.accept(
                    "flow",
                    "a datagram to " + Addresses.format(flow.destination()) + " could not be relayed: "
                            + Failures.reason(e) + ". Check 'ulimit -n', or run this with sudo.");
        }
    }

    /** Passes on what has crossed the link, and then stops. */
    @Override
    public void close() {
        isClosing = true;
        selector.wakeup();
        ended.join();
        supply.close();
    }

    private static boolean connects(DatagramChannel server, InetSocketAddress target) {
        try {
            return target.getPort() != 0
                    && !target.equals(server.connect(target).getLocalAddress());
        } catch (IOException noRoute) {
            return false;
        }
    }

    private void serve() {
        try (selector) {
            long swept = System.nanoTime();
            while (!isClosing) {
                selector.select(this::pass, SWEEP_MILLIS);
                if (!refusals.isEmpty()) {
                    selector.selectNow(this::pass); // only now does the selector let go of a closed socket
                    refusals.forEach(HeldFrame::deliver);
                    refusals.clear();
                }
                while (pairs.size() > Background.MOST_FLOWS) {
                    pairs.values().stream()
                            .min(Comparator.comparingLong(pair -> pair.lastUsedNanos))
                            .ifPresent(this::end);
                }
                if (System.nanoTime() - swept > TimeUnit.MILLISECONDS.toNanos(SWEEP_MILLIS)) {
                    swept = System.nanoTime();
                    sweep(swept);
                    Background.run(this::warnOfDrops);
                }
            }
            for (int round = 0; round < BATCH && selector.selectNow(this::pass) > 0; round++) {}
            warnOfDrops();
            pairs.values().forEach(this::end);
        } catch (IOException e) {
            warnOnce.accept(
                    "udp", "UDP no longer reaches the host: " + Failures.reason(e) + ". Start the shell again.");
        } finally {
            ended.complete(true);
        }
    }

    private void pass(SelectionKey key) {
        Pair pair = (Pair) key.attachment();
        boolean isAnswer = key.channel().equals(pair.server);
        DatagramChannel from = isAnswer ? pair.server : pair.client;
        DatagramChannel to = isAnswer ? pair.client : pair.server;
        boolean isAtServer = isAnswer;
        try {
            for (int i = 0; i < BATCH && from.receive(buffer.clear()) != null; i++) {
                isAtServer = !isAnswer;
                if (!buffer.flip().hasRemaining()) {
                    sendEmpty(to, isAnswer);
                } else if (to.write(buffer) == 0) {
                    warnOfOverflow();
                }
                isAtServer = isAnswer;
            }
            pair.lastUsedNanos = System.nanoTime();
        } catch (PortUnreachableException e) {
            if (isAtServer) {
                refuse(pair);
            }
        } catch (IOException e) {
            // ICMP has reported an earlier datagram as undeliverable, which happens to a host's own datagrams too.
        }
    }

    /** A connected channel skips an empty datagram, so one that is not connected sends it from the same address. */
    private void sendEmpty(DatagramChannel connected, boolean isInGateway) throws IOException {
        InetSocketAddress local = (InetSocketAddress) connected.getLocalAddress();
        connected.setOption(StandardSocketOptions.SO_REUSEADDR, true);
        try (DatagramChannel twin =
                isInGateway ? supply.take(local) : DatagramChannel.open(Addresses.familyOf(local))) {
            twin.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(local)
                    .send(buffer, connected.getRemoteAddress());
        }
    }

    private void refuse(Pair pair) {
        HeldFrame first = pair.first;
        pair.first = null;
        end(pair);
        if (first != null) {
            refusals.add(first);
        }
    }

    private void sweep(long now) {
        for (Pair pair : pairs.values()) {
            if (now - pair.lastUsedNanos > IDLE_NANOS) {
                end(pair);
            } else if (now - pair.openedNanos > TimeUnit.MILLISECONDS.toNanos(SWEEP_MILLIS)) {
                pair.forgetFirst();
            }
        }
    }

    private void end(Pair pair) {
        pair.forgetFirst();
        Background.close(pair.client);
        Background.close(pair.server);
        pairs.remove(pair.flow);
    }

    private void warnOfDrops() {
        Set<Integer> ports = pairs.values().stream()
                .map(pair -> pair.server.socket().getLocalPort())
                .collect(Collectors.toSet());
        try {
            if (!ports.isEmpty() && (hasDropped(ports::contains) || gateway.call(() -> hasDropped(port -> true)))) {
                warnOfOverflow();
            }
        } catch (IOException e) {
            // The gateway has closed meanwhile.
        }
    }

    private void warnOfOverflow() {
        warnOnce.accept(
                "overflow",
                "datagrams were lost between the link and the host, since they came faster than they could be relayed."
                        + " Send less, raise the sysctl net.core.rmem_max, or run this with sudo.");
    }

    /** Whether a socket on one of these ports, in this thread's namespace, has had no room for a datagram. */
    private static boolean hasDropped(IntPredicate isOwnPort) throws IOException {
        for (Path table : List.of(Path.of("/proc/thread-self/net/udp"), Path.of("/proc/thread-self/net/udp6"))) {
            if (Files.exists(table)
                    && Files.readAllLines(table).stream()
                            .skip(1)
                            .map(String::strip)
                            .filter(line -> !line.endsWith(" 0"))
                            .anyMatch(line -> isOwnPort.test(Integer.parseInt(line.split("[ :]+", -1)[2], 16)))) {
                return true;
            }
        }
        return false;
    }
}

package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The sockets on which the proxy listens. A reply must come from the address that its client sent to, and a socket that is
 * bound to a wildcard leaves that choice to the routing table. So beside such a socket, each address of the machine gets one
 * of its own on the same port. Use it on the loop only.
 */
final class Listeners implements Closeable {
    /** Loopback alone has millions of addresses. */
    private static final int MOST_SOCKETS = 1024;

    private static final long SCAN_GAP_NANOS = 1_000_000_000;

    /** A socket with the address that it is bound to. */
    record Listener(UdpSocket socket, InetSocketAddress address) {
        boolean isWildcard() {
            return address.getAddress().isAnyLocalAddress();
        }
    }

    private final Loop loop;
    private final Listener first;
    private final Map<InetAddress, Listener> byAddress = new HashMap<>();
    private @Nullable Consumer<Listener> onReady;
    private long scannedNanoTime = System.nanoTime() - SCAN_GAP_NANOS;

    Listeners(Loop loop, InetSocketAddress address) {
        this.loop = loop;
        try {
            first = bind(address, false);
        } catch (IOException e) {
            throw Addresses.cannotListen(address, e);
        }
        if (first.isWildcard()) {
            scan();
        }
    }

    /** The address that the user gave, with the port that it really got. */
    InetSocketAddress address() {
        return first.address();
    }

    /** Calls back for as long as a datagram waits at one of the sockets, present or future. */
    void watch(Consumer<Listener> callback) {
        onReady = callback;
        byAddress.values().forEach(this::watchOne);
    }

    /** Returns the listener that is to answer a datagram which came to this one. It is a wildcard only as a last resort. */
    Listener answererOf(Listener receiver, UdpSocket.Envelope envelope) {
        if (!receiver.isWildcard()) {
            return receiver;
        }
        if (envelope.recipient() != null) {
            return listenOn(envelope.recipient());
        }
        scan();
        return receiver;
    }

    long droppedByKernel() {
        return byAddress.values().stream()
                .mapToLong(listener -> listener.socket().droppedByKernel())
                .sum();
    }

    @Override
    public void close() {
        byAddress.values().forEach(listener -> listener.socket().close());
        byAddress.clear();
    }

    /** Listens on each address that the machine has now. */
    private void scan() {
        if (System.nanoTime() - scannedNanoTime < SCAN_GAP_NANOS) {
            return;
        }
        scannedNanoTime = System.nanoTime();
        try {
            NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(own -> own instanceof Inet4Address || address().getAddress() instanceof Inet6Address)
                    .forEach(this::listenOn);
        } catch (SocketException noInterfaces) {
            // The wildcard takes what comes, and its clients are warned of.
        }
    }

    /** Returns the listener of an address, or the wildcard if it can have none. */
    private Listener listenOn(InetAddress own) {
        Listener known = byAddress.get(own);
        if (known != null || byAddress.size() >= MOST_SOCKETS) {
            return known == null ? first : known;
        }
        try {
            // The port is open to sharing only for this moment, so that no other program can take a part of it.
            first.socket().setReuseAddress(true);
            try {
                return bind(new InetSocketAddress(own, address().getPort()), true);
            } finally {
                first.socket().setReuseAddress(false);
            }
        } catch (IOException notUsable) {
            return first;
        }
    }

    private Listener bind(InetSocketAddress local, boolean sharesPort) throws IOException {
        try (Resources opening = new Resources()) {
            UdpSocket socket = opening.add(UdpSocket.open(loop, local));
            socket.setReuseAddress(sharesPort);
            socket.bind(local);
            socket.setReuseAddress(false);
            Listener listener = new Listener(
                    socket,
                    new InetSocketAddress(
                            local.getAddress(), socket.localAddress().getPort()));
            opening.transfer();
            byAddress.put(local.getAddress(), listener);
            watchOne(listener);
            return listener;
        }
    }

    private void watchOne(Listener listener) {
        Consumer<Listener> callback = onReady;
        if (callback != null) {
            listener.socket().watch(() -> callback.accept(listener));
        }
    }
}

package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The arguments of {@code fadewire proxy}.
 *
 * @param idleNanos how long a client is kept after its last datagram has left the link
 */
public record ProxySpec(InetSocketAddress listen, InetSocketAddress target, int mostClients, long idleNanos) {
    public static final String LISTEN_HELP = "udp:[HOST:]PORT[,clients=4096][,idle=2min]";

    private static final int DEFAULT_CLIENTS = 4096;

    /** Each client takes a port of this machine, and Linux has about 28,000 for the purpose. */
    private static final int MOST_CLIENTS = 16_384;

    /** The least that RFC 4787 allows a NAT. */
    private static final long DEFAULT_IDLE_NANOS = TimeUnit.MINUTES.toNanos(2);

    public static ProxySpec parse(String listenText, String targetText) {
        InetSocketAddress target;
        try {
            target = targetOf(targetText);
        } catch (InputException e) {
            throw e.at(targetText);
        }
        try {
            Spec spec = Spec.parseWithSubject(listenText);
            if (!spec.name().equals("udp")) {
                throw new InputException("the proxy carries only UDP. Write udp:PORT or udp:HOST:PORT, as in udp:9000."
                        + " For other traffic, use 'fadewire shell'.");
            }
            InetSocketAddress listen =
                    Addresses.inet(spec.allow("clients", "idle").subject());
            if (listen.getAddress().isMulticastAddress()) {
                throw new InputException("the proxy cannot listen on a multicast address. Give one of this machine's.");
            }
            if (isSameSocket(listen, target)) {
                throw new InputException(
                        "the target is the proxy itself. Give the server's port, and listen on another.");
            }
            return new ProxySpec(
                    listen,
                    target,
                    spec.get("clients", text -> (int) Units.count(text, 1, MOST_CLIENTS))
                            .orElse(DEFAULT_CLIENTS),
                    spec.get("idle", Units::positiveNanos).orElse(DEFAULT_IDLE_NANOS));
        } catch (InputException e) {
            throw e.at(listenText);
        }
    }

    /** Returns the clients' end and the target's end, for one run. */
    public List<Endpoint.Opener> ends() {
        Clients clients = new Clients(this);
        return List.of(context -> new ClientsEnd(clients, context), context -> new TargetEnd(clients, context));
    }

    private static InetSocketAddress targetOf(String text) {
        InetSocketAddress target = Addresses.inet(text.replaceFirst("(?i)^udp:", ""));
        InetAddress host = target.getAddress();
        if (target.getPort() == 0 || host.isAnyLocalAddress() || host.isMulticastAddress()) {
            throw new InputException("the target must be one port of one host. Write it as in 127.0.0.1:4433.");
        }
        return target;
    }

    private static boolean isSameSocket(InetSocketAddress listen, InetSocketAddress target) {
        InetAddress host = target.getAddress();
        boolean coversFamily = listen.getAddress() instanceof Inet6Address || host instanceof Inet4Address;
        if (listen.getPort() != target.getPort() || !listen.getAddress().isAnyLocalAddress() || !coversFamily) {
            return listen.equals(target);
        }
        try {
            return host.isLoopbackAddress() || NetworkInterface.getByInetAddress(host) != null;
        } catch (SocketException e) {
            throw new UncheckedIOException(e);
        }
    }
}

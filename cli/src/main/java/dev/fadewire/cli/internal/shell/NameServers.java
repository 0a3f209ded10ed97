package dev.fadewire.cli.internal.shell;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.emulator.internal.options.text.TextFile;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import io.netty.util.NetUtil;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Makes the name servers on the host's loopback, such as systemd-resolved's and Docker's, answer in the shell's
 * namespace too, at the same addresses. They take queries only from loopback, so each query is relayed twice, and
 * crosses the link in between.
 *
 * <pre>
 * program -&gt; 127.0.0.53:53 inside -&gt; (the link) -&gt; a port of the outside's address -&gt; 127.0.0.53:53 on the host
 * </pre>
 */
public final class NameServers implements Closeable {
    private static final Path CONFIGURATION = Path.of("/etc/resolv.conf");
    private static final int DNS_PORT = 53;

    private final Resources relays;
    private final List<String> ports = new ArrayList<>();

    /** Starts the relays. The namespace's routes must already be set. */
    public NameServers(ShellNamespace shellNamespace, Consumer<String> warnings) throws IOException {
        InetAddress inner = shellNamespace.block().inside(false).address();
        InetAddress outer = shellNamespace.block().outside(false).address();
        // Without root, the gateway passes what is sent to the outside's address on to the host's loopback.
        InetAddress local = shellNamespace.isRootless() ? NetUtil.LOCALHOST4 : outer;
        InetAddress client = shellNamespace.isRootless() ? NetUtil.LOCALHOST4 : inner;
        try (Resources opening = new Resources()) {
            for (InetAddress server : onLoopback()) {
                InetSocketAddress stub = new InetSocketAddress(server, DNS_PORT);
                try {
                    for (QueryRelay.Transport transport : QueryRelay.Transport.values()) {
                        QueryRelay onHost = opening.add(new QueryRelay(
                                transport,
                                NetworkNamespace.OWN,
                                new InetSocketAddress(local, 0),
                                client::equals,
                                stub));
                        InetSocketAddress acrossLink =
                                new InetSocketAddress(outer, onHost.address().getPort());
                        opening.add(
                                new QueryRelay(transport, shellNamespace.namespace(), stub, any -> true, acrossLink));
                        ports.add(transport.name().toLowerCase(Locale.ROOT) + ":"
                                + onHost.address().getPort());
                    }
                } catch (IOException e) {
                    warnings.accept("the name server " + NetUtil.toAddressString(server)
                            + " will not answer in this shell: " + Failures.reason(e)
                            + ". Name one that is not on loopback in " + CONFIGURATION + ".");
                }
            }
            relays = opening.transfer();
        }
    }

    @Override
    public void close() throws IOException {
        relays.close();
    }

    /** Returns the host ports on which the relays listen, as in {@code udp:40000}. */
    List<String> ports() {
        return ports;
    }

    /** Returns the loopback name servers in resolv.conf. If it names no server, resolvers ask 127.0.0.1. */
    private static List<InetAddress> onLoopback() {
        List<String> named = (Files.isReadable(CONFIGURATION)
                        ? TextFile.lines(CONFIGURATION, 1 << 20)
                        : List.<String>of())
                .stream()
                        .map(line -> line.strip().split("[\\s#;]+", -1))
                        .filter(words -> words.length > 1 && words[0].equals("nameserver"))
                        .map(words -> words[1].equals("0.0.0.0") ? "127.0.0.1" : words[1])
                        .toList();
        return (named.isEmpty() ? List.of("127.0.0.1") : named)
                .stream()
                        .flatMap(text -> Stream.ofNullable(NetUtil.createInetAddressFromIpAddressString(text)))
                        .filter(InetAddress::isLoopbackAddress)
                        .distinct()
                        .toList();
    }
}

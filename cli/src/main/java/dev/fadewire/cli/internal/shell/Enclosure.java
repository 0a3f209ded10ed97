package dev.fadewire.cli.internal.shell;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.TapEndpoint;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.nativestubs.internal.Claim;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.Os;
import dev.fadewire.nativestubs.internal.OsException;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A new network namespace behind a link. It gets a block of addresses from 100.64.0.0/10, whose first two join it to the
 * outside. A shell inside it takes a quarter of that block, so that shells nest by plain routing.
 */
public final class Enclosure implements Closeable {
    private static final int SHARED_SPACE = 0x6440_0000;
    private static final int OUTERMOST_PREFIX = 22;
    private static final int OUTERMOST_BLOCKS = 1 << (OUTERMOST_PREFIX - 10);
    private static final int PAIR_PREFIX = 30;
    private static final int MOST_LEVELS = 5;

    /** With its level behind it, the name of the interface inside. */
    private static final String INSIDE = "fadewire";

    private final NetworkNamespace namespace;
    private final int level;
    private final int block;
    private final Closeable reservation;

    private Enclosure(NetworkNamespace namespace, int level, int block, Closeable reservation) {
        this.namespace = namespace;
        this.level = level;
        this.block = block;
        this.reservation = reservation;
    }

    public static Enclosure create() throws IOException {
        if (!Os.isSupportedLinux()) {
            throw new InputException(
                    "a shell needs Linux's network namespaces. Use 'fadewire link' with udp: endpoints here.");
        }
        try (Resources resources = new Resources()) {
            NetworkNamespace namespace = NetworkNamespace.create();
            resources.onClose(namespace::close);
            int level = IntStream.range(0, MOST_LEVELS)
                    .filter(each -> addressOf(INSIDE + each).isPresent())
                    .map(each -> each + 1)
                    .findFirst()
                    .orElse(0);
            int block = reserveBlock(level, resources);
            return new Enclosure(namespace, level, block, resources.transfer());
        } catch (OsException e) {
            throw new InputException(e.getMessage() + ". Run this with sudo; 'fadewire doctor' says what is missing.");
        }
    }

    public NetworkNamespace namespace() {
        return namespace;
    }

    /** The address of the outside, as the command sees it. */
    public String peer() {
        return address(block + 1).getHostAddress();
    }

    /** The whole block, as in {@code 100.64.4.0/22}. */
    public String network() {
        return address(block).getHostAddress() + "/" + prefixOf(level);
    }

    public String insideName() {
        return INSIDE + level;
    }

    public String outsideName() {
        return "fwsh" + Integer.toHexString(block);
    }

    public Endpoint.Plan inside() {
        return tap(insideName(), namespace, block + 2);
    }

    public Endpoint.Plan outside() {
        return tap(outsideName(), NetworkNamespace.OWN, block + 1);
    }

    /** Once both TAPs are there. All that it sets goes with them and with the namespace. */
    public void route() throws IOException {
        try (Netlink inside = Netlink.open(namespace);
                Netlink outside = Netlink.open(NetworkNamespace.OWN)) {
            inside.setUp(inside.find("lo").orElseThrow(), true);
            inside.addRoute(new InterfaceAddress(address(0), 0), address(block + 1));
            if (prefixOf(level) < PAIR_PREFIX) {
                outside.addRoute(new InterfaceAddress(address(block), prefixOf(level)), address(block + 2));
            }
        }
        Path forwarding = Path.of("/proc/sys/net/ipv4/ip_forward");
        if (Files.isWritable(forwarding)) { // a container may forbid it, and then only nesting suffers
            namespace.call(() -> Files.writeString(forwarding, "1"));
        }
    }

    @Override
    public void close() throws IOException {
        reservation.close();
    }

    private static int reserveBlock(int level, Resources resources) throws IOException {
        if (level == MOST_LEVELS) {
            throw new InputException(
                    "shells nest at most " + MOST_LEVELS + " deep. Give this one's options to one outside it.");
        }
        int size = 1 << (32 - prefixOf(level));
        int first = level == 0 ? SHARED_SPACE : addressOf(INSIDE + (level - 1)).orElseThrow() - 2 + size;
        for (int i = 0; i < (level == 0 ? OUTERMOST_BLOCKS : 3); i++) {
            Optional<Closeable> claim = Claim.inThisNamespace("fadewire-shell-" + (first + i * size));
            if (claim.isPresent()) {
                resources.add(claim.get());
                return first + i * size;
            }
        }
        throw new InputException(
                "no addresses are left for another shell here. End one, or start this one further out.");
    }

    private static int prefixOf(int level) {
        return OUTERMOST_PREFIX + 2 * level;
    }

    private static Endpoint.Plan tap(String name, NetworkNamespace where, int address) {
        return TapEndpoint.plan(
                InterfaceName.parse(name), where, true, List.of(new InterfaceAddress(address(address), PAIR_PREFIX)));
    }

    private static OptionalInt addressOf(String interfaceName) {
        try {
            return Stream.ofNullable(NetworkInterface.getByName(interfaceName))
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(Inet4Address.class::isInstance)
                    .mapToInt(address -> ByteBuffer.wrap(address.getAddress()).getInt())
                    .findFirst();
        } catch (IOException e) {
            return OptionalInt.empty();
        }
    }

    private static InetAddress address(int bits) {
        try {
            return InetAddress.getByAddress(
                    ByteBuffer.allocate(Integer.BYTES).putInt(bits).array());
        } catch (UnknownHostException e) {
            throw new AssertionError("four bytes are an address", e);
        }
    }
}

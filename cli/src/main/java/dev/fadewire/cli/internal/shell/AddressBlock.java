package dev.fadewire.cli.internal.shell;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The addresses of one shell. The first two join it to the outside, and a shell inside it takes a quarter of the block, so that
 * shells nest by plain routing. Each IPv6 address is the IPv4 one behind a fixed prefix.
 *
 * @param level how many shells are around this one
 */
record AddressBlock(int first, int level) {
    static final int MOST_LEVELS = 5;

    private static final int OUTERMOST_PREFIX = 22;
    private static final int PAIR_PREFIX = 30;

    /** A unique local prefix: fd, and "fadew" in ASCII. */
    private static final long IPV6_PREFIX = 0xfd66_6164_6577_0000L;

    /** Routes with a shorter prefix, such as a VPN's two halves of the default route, do not mark addresses as used. */
    private static final int SHORTEST_CLAIMING_PREFIX = 8;

    /** The ranges to choose from: carrier-grade NAT, benchmarking, and the private ranges. */
    private static final List<InterfaceAddress> POOLS = Stream.of(
                    "100.64.0.0/10", "198.18.0.0/15", "172.16.0.0/12", "10.0.0.0/8", "192.168.0.0/16")
            .map(Addresses::cidr)
            .toList();

    /**
     * The outermost blocks that no route leads into. A VPN may filter all of a pool that it uses a part of, as Tailscale does, so
     * a pool that nobody uses comes first.
     */
    static Stream<AddressBlock> outermost(List<InterfaceAddress> routes) {
        List<InterfaceAddress> used = routes.stream()
                .filter(route -> route.prefixLength() >= SHORTEST_CLAIMING_PREFIX
                        && POOLS.stream().anyMatch(route::overlaps))
                .toList();
        return POOLS.stream()
                .sorted(Comparator.comparing(pool -> used.stream().anyMatch(pool::overlaps)))
                .flatMap(pool -> IntStream.range(0, 1 << (OUTERMOST_PREFIX - pool.prefixLength()))
                        .mapToObj(number -> new AddressBlock(bitsOf(pool.address()) + number * sizeAt(0), 0)))
                .filter(block -> used.stream().noneMatch(block.network(false)::overlaps));
    }

    /** The blocks for the shells inside the one that has this address. */
    static Stream<AddressBlock> inside(InetAddress outerShell, int level) {
        return IntStream.rangeClosed(1, 3)
                .mapToObj(quarter -> new AddressBlock(bitsOf(outerShell) - 2 + quarter * sizeAt(level), level));
    }

    InterfaceAddress network(boolean ipv6) {
        return address(0, prefixAt(level), ipv6);
    }

    InterfaceAddress outside(boolean ipv6) {
        return address(1, PAIR_PREFIX, ipv6);
    }

    InterfaceAddress inside(boolean ipv6) {
        return address(2, PAIR_PREFIX, ipv6);
    }

    /** Whether it has more than its own two addresses. */
    boolean hasRoomInside() {
        return prefixAt(level) < PAIR_PREFIX;
    }

    private InterfaceAddress address(int number, int prefix, boolean ipv6) {
        return ipv6
                ? InterfaceAddress.of(
                        ByteBuffer.allocate(16)
                                .putLong(IPV6_PREFIX)
                                .putInt(12, first + number)
                                .array(),
                        96 + prefix)
                : InterfaceAddress.of(
                        ByteBuffer.allocate(4).putInt(first + number).array(), prefix);
    }

    private static int prefixAt(int level) {
        return OUTERMOST_PREFIX + 2 * level;
    }

    private static int sizeAt(int level) {
        return 1 << (32 - prefixAt(level));
    }

    private static int bitsOf(InetAddress address) {
        return ByteBuffer.wrap(address.getAddress()).getInt();
    }
}

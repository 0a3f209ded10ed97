package dev.fadewire.cli.internal.shell;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.TapEndpoint;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.cli.internal.rootless.Gateway;
import dev.fadewire.cli.internal.rootless.Obstacle;
import dev.fadewire.cli.internal.rootless.UserNamespace;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.nativestubs.internal.AbstractSocketLock;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.Os;
import dev.fadewire.nativestubs.internal.OsException;
import io.netty.util.NetUtil;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The network namespace of {@code fadewire shell}. Its addresses and routes belong to its TAPs, so the kernel removes
 * them however the process ends. The link's outer end is on the host, or without root in a {@link Gateway}.
 */
public final class ShellNamespace implements Closeable {
    /** The name of the interface inside the namespace, to which the nesting level is appended. */
    private static final String INSIDE = "fadewire";

    private static final String OUTSIDE = "fwsh";
    private static final InterfaceAddress INSIDE_LINK_LOCAL = Addresses.cidr("fe80::2/64");
    private static final InterfaceAddress OUTSIDE_LINK_LOCAL = Addresses.cidr("fe80::1/64");
    private static final Path SETTINGS = Path.of("/proc/sys/net");

    private final NetworkNamespace namespace;
    private final AddressBlock block;
    private final Closeable reservation;
    private final @Nullable Gateway gateway;
    private final NetworkNamespace outerNamespace;

    /** The host's routes, except those to other shells. */
    private final List<Netlink.Route> routes;

    private final boolean hasIpv6 = isSetting("ipv6/conf/default/disable_ipv6", "0");

    private ShellNamespace(
            NetworkNamespace namespace,
            AddressBlock block,
            List<Netlink.Route> routes,
            @Nullable Gateway gateway,
            Closeable reservation) {
        this.gateway = gateway;
        outerNamespace = gateway == null ? NetworkNamespace.OWN : gateway.namespace();
        this.namespace = namespace;
        this.block = block;
        this.routes = routes;
        this.reservation = reservation;
    }

    public static ShellNamespace create(boolean usesNat) throws IOException {
        if (!Os.isSupportedLinux()) {
            throw new InputException(
                    "a shell needs Linux's network namespaces. Use 'fadewire link' with udp: endpoints here.");
        }
        try (Resources resources = new Resources();
                Netlink host = Netlink.open(NetworkNamespace.OWN)) {
            NetworkNamespace namespace = NetworkNamespace.create();
            resources.onClose(namespace::close);
            List<Netlink.Route> all = host.routes();
            List<NetDevice> devices = host.devices();
            List<Integer> shells = devices.stream()
                    .filter(device -> device.name().startsWith(OUTSIDE))
                    .map(NetDevice::index)
                    .toList();
            List<Netlink.Route> routes = all.stream()
                    .filter(route -> !shells.contains(route.device()))
                    .toList();
            AddressBlock block = reserve(candidates(devices, host.addresses(), routes), resources);
            List<InetAddress> peers =
                    List.of(block.outside(false).address(), block.outside(true).address());
            // A nested shell reaches whatever the shell around it does.
            Gateway gateway =
                    UserNamespace.isEntered() ? resources.add(new Gateway(peers, usesNat || block.level() > 0)) : null;
            return new ShellNamespace(namespace, block, routes, gateway, resources.transfer());
        } catch (OsException e) {
            throw new InputException(UserNamespace.obstacleBehind(e)
                    .map(Obstacle::explain)
                    .map(sentences -> "a shell cannot start, since " + sentences)
                    .orElse(e.getMessage() + ". Run this with sudo; 'fadewire doctor' says what is missing."));
        }
    }

    public boolean isRootless() {
        return gateway != null;
    }

    public String insideName() {
        return INSIDE + block.level();
    }

    public String outsideName() {
        return OUTSIDE + Integer.toHexString(block.first());
    }

    public Endpoint.Opener inside() {
        return tap(insideName(), namespace, addresses(true));
    }

    /**
     * Returns the host's endpoint, which must be opened after {@link #inside}. Opening it also adds the routes, so that
     * a failure shows before the run starts.
     */
    public Endpoint.Opener outside(Consumer<String> warnings) {
        return context -> {
            try (Resources opening = new Resources()) {
                Endpoint.Opener tap = tap(outsideName(), outerNamespace, addresses(false));
                Endpoint end = opening.add((gateway == null ? tap : gateway.behind(tap)).open(context));
                route(warnings);
                opening.transfer();
                return end;
            }
        };
    }

    /**
     * Adds static neighbour entries on both sides, in place of ARP and neighbour discovery. Call it last, since udev
     * may change a new interface's MAC address.
     */
    public void addStaticNeighbours() throws IOException {
        try (Netlink inside = Netlink.open(namespace);
                Netlink outside = Netlink.open(outerNamespace)) {
            NetDevice inner = inside.find(insideName()).orElseThrow();
            NetDevice outer = outside.find(outsideName()).orElseThrow();
            for (InterfaceAddress address : addresses(false)) {
                inside.addNeighbour(inner, address.address(), outer.mac());
            }
            for (InterfaceAddress address : addresses(true)) {
                outside.addNeighbour(outer, address.address(), inner.mac());
            }
        }
    }

    private void route(Consumer<String> warnings) throws IOException {
        try (Netlink inside = Netlink.open(namespace);
                Netlink outside = Netlink.open(outerNamespace)) {
            NetDevice inner = inside.find(insideName()).orElseThrow();
            NetDevice outer = outside.find(outsideName()).orElseThrow();
            inside.setFlag(inside.find("lo").orElseThrow(), NetDevice.UP, true);

            for (boolean ipv6 : hasIpv6 ? List.of(false, true) : List.of(false)) {
                if (!ipv6 || reachesIpv6()) { // an IPv6 default route would make programs wait for hosts that cannot be
                    // reached
                    inside.addRoute(
                            InterfaceAddress.of(new byte[ipv6 ? 16 : 4], 0),
                            block.outside(ipv6).address(),
                            inner,
                            Netlink.MAIN_TABLE);
                }
                if (gateway == null) {
                    routeBack(outside, outer, ipv6);
                } else {
                    routeBackFrom(gateway, outside, outer, ipv6);
                }
            }
        }
        // Ping sockets let ping work without capabilities, and a nested shell without root pass pings on.
        String groups = isRootless() ? UserNamespace.group() + " " + UserNamespace.group() : "0 " + Integer.MAX_VALUE;
        namespace.call(() -> set("ipv4/ping_group_range", groups));
        // The enclosing shell enables forwarding only now, because doing so sends packets on its link. A container may
        // forbid it.
        if (block.level() > 0
                && !isRootless()
                && !(set("ipv4/ip_forward", "1") && (!hasIpv6 || set("ipv6/conf/all/forwarding", "1")))) {
            warnings.accept(
                    "this shell reaches only the one around it, since /proc/sys is read-only. Run the container with --privileged.");
        }
    }

    @Override
    public void close() throws IOException {
        reservation.close();
    }

    NetworkNamespace namespace() {
        return namespace;
    }

    AddressBlock block() {
        return block;
    }

    boolean hasIpv6() {
        return hasIpv6;
    }

    /** Whether the host has an IPv6 route beyond its links' own addresses. */
    boolean reachesIpv6() {
        return hasIpv6
                && routes.stream()
                        .filter(Netlink.Route::isUnicast)
                        .map(route -> route.network().address())
                        .anyMatch(address -> address instanceof Inet6Address
                                && !address.isLinkLocalAddress()
                                && !address.isLoopbackAddress());
    }

    private List<InterfaceAddress> addresses(boolean ofInside) {
        return ofInside
                ? hasIpv6
                        ? List.of(block.inside(false), block.inside(true), INSIDE_LINK_LOCAL)
                        : List.of(block.inside(false))
                : hasIpv6
                        ? List.of(block.outside(false), block.outside(true), OUTSIDE_LINK_LOCAL)
                        : List.of(block.outside(false));
    }

    /** Returns a TAP that sends nothing by itself: no ARP, no neighbour discovery, and no multicast reports. */
    private Endpoint.Opener tap(String name, NetworkNamespace where, List<InterfaceAddress> addresses) {
        return TapEndpoint.opener(InterfaceName.parse(name), where, true, addresses, (netlink, device) -> {
            netlink.setFlag(device, NetDevice.NO_ARP, true);
            if (Files.isDirectory(SETTINGS.resolve("ipv6"))) {
                netlink.forgoLinkLocalAddress(device);
                where.call(() -> set("ipv6/conf/" + name + "/router_solicitations", "0"));
            }
        });
    }

    /**
     * Adds the host's routes to the shell. A VPN's rule may select another table, so each table with an overlapping
     * route gets one too.
     */
    private void routeBack(Netlink host, NetDevice outer, boolean ipv6) throws OsException {
        InterfaceAddress network = block.network(ipv6);
        InetAddress inner = block.inside(ipv6).address();
        Set<Integer> tables = routes.stream()
                .filter(route -> route.network().overlaps(network) && route.table() != Netlink.MAIN_TABLE)
                .map(Netlink.Route::table)
                .collect(Collectors.toCollection(TreeSet::new));
        if (block.hasRoomInside()) {
            tables.add(Netlink.MAIN_TABLE);
        }
        for (int table : tables) {
            host.addRoute(network, ipv6 ? INSIDE_LINK_LOCAL.address() : inner, outer, table);
        }
        if (host.routeTo(inner).filter(route -> route.device() == outer.index()).isEmpty()) {
            throw new InputException("a routing rule keeps this host from reaching the shell's address "
                    + NetUtil.toAddressString(inner) + ". See 'ip " + (ipv6 ? "-6 " : "")
                    + "rule', and let that address be looked up in the table main.");
        }
    }

    /** A gateway may take every address for its own, so its route to the shell must be in the same table. */
    private void routeBackFrom(Gateway standIn, Netlink netlink, NetDevice outer, boolean ipv6) throws IOException {
        InetAddress inner = block.inside(ipv6).address();
        netlink.addRoute(block.network(ipv6), ipv6 ? INSIDE_LINK_LOCAL.address() : inner, outer, Netlink.LOCAL_TABLE);
        standIn.claimAddresses(netlink, ipv6);
    }

    private static Stream<AddressBlock> candidates(
            List<NetDevice> devices, List<Netlink.Assignment> addresses, List<Netlink.Route> routes) {
        for (NetDevice device : devices) {
            Optional<InetAddress> own = addresses.stream()
                    .filter(each ->
                            each.device() == device.index() && device.name().matches(INSIDE + "\\d"))
                    .map(each -> each.address().address())
                    .filter(Inet4Address.class::isInstance)
                    .findFirst();
            if (own.isPresent()) {
                int level = Integer.parseInt(device.name().substring(INSIDE.length())) + 1;
                if (level >= AddressBlock.MOST_LEVELS) {
                    throw new InputException("shells nest at most " + AddressBlock.MOST_LEVELS
                            + " deep. Give this one's options to one outside it.");
                }
                return AddressBlock.inside(own.get(), level);
            }
        }
        return AddressBlock.outermost(
                routes.stream().map(Netlink.Route::network).toList());
    }

    private static AddressBlock reserve(Stream<AddressBlock> candidates, Resources resources) throws IOException {
        for (AddressBlock block : candidates.toList()) {
            Optional<Closeable> claim = AbstractSocketLock.inThisNamespace("fadewire-shell-" + block.first());
            if (claim.isPresent()) {
                resources.add(claim.get());
                return block;
            }
        }
        throw new InputException(
                "no addresses are left for a shell here: routes or other shells use them all. End a shell, or start this one outside the current shell.");
    }

    /** Says whether the setting could be written. Asking first would not do, since access(2) ignores a user's capabilities. */
    private static boolean set(String setting, String value) {
        try {
            Files.writeString(SETTINGS.resolve(setting), value);
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    private static boolean isSetting(String setting, String value) {
        try (BufferedReader reader = Files.newBufferedReader(SETTINGS.resolve(setting))) {
            return value.equals(reader.readLine());
        } catch (IOException notInThisKernel) {
            return false;
        }
    }
}

package dev.fadewire.cli.internal.rootless;

import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import io.netty.util.NetUtil;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Stands in for the host at the outer end of a shell's link, since only root may give the host an interface. It is a
 * network namespace whose kernel answers at every address that the shell may reach. Relays join its sockets to ordinary
 * sockets of the host.
 *
 * <pre>
 * command -&gt; the shell's kernel -&gt; (the link) -&gt; the gateway's kernel -&gt; a relay -&gt; the host's kernel -&gt; server
 * </pre>
 *
 * So the TCP on the link runs between two stacks of Linux, with their timers, SACK and congestion control. A stack in user
 * space, such as passt's or slirp's, would change the very thing that is measured.
 */
public final class Gateway implements Closeable {
    private final NetworkNamespace namespace;
    private final List<InetAddress> peers;
    private final Set<InetAddress> ofHost;
    private final boolean reachesBeyond;

    /**
     * Makes the namespace.
     *
     * @param peers the addresses of the link's outer end, which lead to the host's loopback
     * @param reachesBeyond whether the shell may reach more than the host
     */
    public Gateway(List<InetAddress> peers, boolean reachesBeyond) throws IOException {
        this.peers = peers;
        this.reachesBeyond = reachesBeyond;
        try (Netlink host = Netlink.open(NetworkNamespace.OWN)) {
            ofHost = host.addresses().stream()
                    .map(each -> each.address().address())
                    .filter(Gateway::isRoutable)
                    .collect(Collectors.toSet());
        }
        namespace = NetworkNamespace.create();
        try (Netlink own = Netlink.open(namespace)) {
            own.setFlag(own.find("lo").orElseThrow(), NetDevice.UP, true);
        }
    }

    public NetworkNamespace namespace() {
        return namespace;
    }

    /** Puts the relays behind the TAP of the link's outer end. */
    public Endpoint.Opener behind(Endpoint.Opener tap) {
        return context -> new GatewayEndpoint(tap.open(context), this, context);
    }

    /** Makes the gateway's kernel take the addresses that the shell may reach for its own, in one version of IP. */
    public void claimAddresses(Netlink netlink, boolean ipv6) throws IOException {
        if (ipv6) { // IPv4 lets a socket bind to any address of a local route anyway
            namespace.call(() -> Files.writeString(Path.of("/proc/sys/net/ipv6/ip_nonlocal_bind"), "1"));
        }
        if (reachesBeyond) {
            netlink.addLocalRoute(InterfaceAddress.of(new byte[ipv6 ? 16 : 4], 0));
            return;
        }
        for (InetAddress address : ofHost) {
            if (address instanceof Inet4Address != ipv6) {
                netlink.addLocalRoute(new InterfaceAddress(address, ipv6 ? 128 : 32));
            }
        }
    }

    @Override
    public void close() {
        namespace.close();
    }

    /** Whether the address is the host's, under any of its names. */
    boolean isHost(InetAddress address) {
        return peers.contains(address) || ofHost.contains(address);
    }

    /** Returns where the host must send what the shell has sent to this address, if the shell may reach it. */
    Optional<InetSocketAddress> targetOf(InetSocketAddress destination) {
        InetAddress address = destination.getAddress();
        if (peers.contains(address)) {
            return Optional.of(new InetSocketAddress(
                    address instanceof Inet4Address ? NetUtil.LOCALHOST4 : NetUtil.LOCALHOST6, destination.getPort()));
        }
        return isHost(address) || (reachesBeyond && isRoutable(address)) ? Optional.of(destination) : Optional.empty();
    }

    private static boolean isRoutable(InetAddress address) {
        return !address.isLoopbackAddress()
                && !address.isAnyLocalAddress()
                && !address.isMulticastAddress()
                && (address instanceof Inet4Address ? address.getAddress()[0] != -1 : !address.isLinkLocalAddress());
    }
}

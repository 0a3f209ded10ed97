package dev.fadewire.bridge.internal.device;

import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A view of the kernel's bridges and veths across namespaces. Each namespace is read on first use and then cached. */
public final class Topology implements Closeable {
    /** One namespace. */
    static final class Namespace {
        final NetworkNamespace handle;
        final long identity;
        final Netlink netlink;
        final Map<Integer, NetDevice> devices = new HashMap<>();
        final List<Netlink.Assignment> addresses;
        private final Map<Integer, List<NetDevice>> portsByBridge = new HashMap<>();
        private final Map<Integer, Set<Integer>> vlans;
        private final Map<Integer, Optional<Namespace>> neighbours = new HashMap<>();

        private Namespace(NetworkNamespace handle, Netlink netlink) throws IOException {
            this.handle = handle;
            this.netlink = netlink;
            identity = handle.identity();
            for (NetDevice device : netlink.devices()) {
                devices.put(device.index(), device);
                portsByBridge
                        .computeIfAbsent(device.master(), none -> new ArrayList<>())
                        .add(device);
            }
            addresses = netlink.addresses();
            vlans = devices.values().stream().anyMatch(NetDevice::filtersVlans) ? netlink.bridgeVlans() : Map.of();
        }
    }

    /** One interface. */
    public final class Node {
        final Namespace namespace;
        private final NetDevice device;

        private Node(Namespace namespace, NetDevice device) {
            this.namespace = namespace;
            this.device = device;
        }

        public NetDevice device() {
            return device;
        }

        /** Returns the shell command that runs these words in this interface's namespace. */
        public String command(String words) {
            String path = pathOf(namespace);
            if (path.isEmpty()) {
                return words;
            }
            return (path.startsWith(NetworkNamespace.FOLDER)
                            ? "ip netns exec " + Path.of(path).getFileName()
                            : "nsenter --net=" + path)
                    + " " + words;
        }

        /** As in {@code br0@lab}, or {@code br0} alone in this process's namespace. */
        @Override
        public String toString() {
            String path = pathOf(namespace);
            return device.name() + (path.isEmpty() ? "" : "@" + path.replace(NetworkNamespace.FOLDER + "/", ""));
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Node node
                    && node.namespace.equals(namespace)
                    && node.device.index() == device.index();
        }

        @Override
        public int hashCode() {
            return 31 * namespace.hashCode() + device.index();
        }
    }

    private final Resources resources = new Resources();
    private final Map<Long, Namespace> namespaces = new HashMap<>();
    private final NamespaceFiles files = resources.add(new NamespaceFiles());

    /** Finds an endpoint's interface, and takes ownership of the attachment. */
    public Optional<Node> find(Attachment attachment) throws IOException {
        resources.onClose(attachment.namespace()::close);
        Namespace namespace = load(attachment.namespace());
        return namespace.devices.values().stream()
                .filter(device -> device.name().equals(attachment.name()))
                .findFirst()
                .map(device -> new Node(namespace, device));
    }

    /** The other end of a veth, if its namespace can be found and entered. */
    public Optional<Node> peerOf(Node node) {
        if (!node.device.isVeth()) {
            return Optional.empty();
        }
        Optional<Namespace> there = node.device.peerNamespace() == NetDevice.SAME_NAMESPACE
                ? Optional.of(node.namespace)
                : node.namespace.neighbours.computeIfAbsent(
                        node.device.peerNamespace(), number -> search(node.namespace, number));
        return there.flatMap(namespace -> nodeAt(namespace, node.device.peer()));
    }

    Optional<Node> nodeAt(Namespace namespace, int index) {
        return Optional.ofNullable(namespace.devices.get(index)).map(device -> new Node(namespace, device));
    }

    /** The bridge that an interface is a port of. */
    Optional<Node> bridgeOf(Node node) {
        return nodeAt(node.namespace, node.device.master()).filter(master -> master.device.isBridge());
    }

    /** The other ports to which a port's bridge would flood a frame from it. */
    List<Node> siblingsOf(Node port) {
        return bridgeOf(port).filter(bridge -> bridge.device.isUp() && !port.device.isBlocked()).stream()
                .flatMap(bridge -> port.namespace.portsByBridge.getOrDefault(bridge.device.index(), List.of()).stream()
                        .filter(other ->
                                !bridge.device.filtersVlans() || shareVlan(port.namespace, port.device, other)))
                .filter(other -> other.index() != port.device.index()
                        && !other.isBlocked()
                        && !(other.isIsolated() && port.device.isIsolated()))
                .map(other -> new Node(port.namespace, other))
                .toList();
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private static boolean shareVlan(Namespace namespace, NetDevice one, NetDevice other) {
        return !Collections.disjoint(
                namespace.vlans.getOrDefault(one.index(), Set.of()),
                namespace.vlans.getOrDefault(other.index(), Set.of()));
    }

    private Namespace load(NetworkNamespace handle) throws IOException {
        Namespace namespace = namespaces.get(handle.identity());
        if (namespace == null) {
            Netlink netlink = Netlink.open(handle);
            resources.onClose(netlink::close);
            namespace = new Namespace(handle, netlink);
            namespaces.put(namespace.identity, namespace);
        }
        return namespace;
    }

    private Optional<Namespace> search(Namespace from, int number) {
        try {
            for (NetworkNamespace candidate : files.all()) {
                if (from.netlink.numberOf(candidate) == number) {
                    return Optional.of(load(candidate));
                }
            }
        } catch (IOException outOfReach) {
            // A namespace that cannot be entered is treated as not found.
        }
        return Optional.empty();
    }

    private String pathOf(Namespace namespace) {
        return files.pathOf(namespace.identity);
    }
}

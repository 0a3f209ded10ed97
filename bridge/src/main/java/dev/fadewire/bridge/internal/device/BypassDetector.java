package dev.fadewire.bridge.internal.device;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.Nl80211;
import dev.fadewire.nativestubs.internal.TapDevice;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet6Address;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Detects bridges, veths, routes and radios by which traffic bypasses one link, or loops back into it. */
public final class BypassDetector {
    private record End(String name, Topology.Node node, boolean isTap) {}

    /** An address of a host on an end's side of the link. */
    private record Host(Topology.Node node, InterfaceAddress address) {}

    /** How an interface was reached: from which other, and whether across a bridge. */
    private record Hop(Topology.Node from, boolean isBridged) {}

    private final Topology topology;
    private final WarningLog warningLog;
    private final Object link;
    private final Map<Topology.Node, End> ends = new LinkedHashMap<>();

    /** Takes ownership of the attachments. {@code link} serves only as the key by which warnings are deduplicated. */
    public BypassDetector(Topology topology, List<Attachment> attachments, Object link, WarningLog warningLog)
            throws IOException {
        this.topology = topology;
        this.warningLog = warningLog;
        this.link = link;
        for (Attachment attachment : attachments) {
            topology.find(attachment)
                    .ifPresent(node -> ends.put(node, new End(attachment.end(), node, attachment.isTap())));
        }
    }

    /** Refuses two monitor interfaces on one radio, and warns of two radios on one channel. */
    public void checkRadios() throws IOException {
        Map<Integer, End> byRadio = new HashMap<>();
        Map<Integer, End> byChannel = new HashMap<>();
        for (End end : ends.values()) {
            NetDevice device = end.node.device();
            Optional<Nl80211.Wiphy> radio = !end.isTap && device.deviceType() == TapDevice.RADIOTAP
                    ? Nl80211.radioOf(end.node.namespace.handle, device)
                    : Optional.empty();
            End twin = radio.map(found -> byRadio.put(found.number(), end)).orElse(null);
            if (twin != null) {
                throw new InputException(twin.name + " and " + end.name + " are on one radio, phy#"
                        + radio.orElseThrow().number()
                        + ", which would send out again all that it hears. Give each end a radio of its own.");
            }
            radio.filter(found -> found.megahertz() != 0)
                    .map(found -> byChannel.put(found.megahertz(), end))
                    .ifPresent(other -> warningLog.warnOnce(
                            "channel",
                            link,
                            () -> other.name + " and " + end.name + " are both on "
                                    + radio.orElseThrow().megahertz()
                                    + " MHz. If their radios hear each other, frames bypass the link and loop."
                                    + " Put one on another channel with 'iw dev " + device.name() + " set channel'."));
        }
    }

    public void warnOfBypasses() {
        checkRouter();
        List<List<Host>> sides = new ArrayList<>();
        Map<Host, Set<Topology.Node>> sideOf = new HashMap<>();
        for (End end : ends.values()) {
            Map<Topology.Node, Hop> reached = explore(end, end.isTap);
            Map<Topology.Node, Hop> behind = end.isTap ? Map.of() : explore(end, true);
            if (warnIfJoined(end, reached, true) || warnIfJoined(end, behind, false)) {
                return;
            }
            Set<Topology.Node> side = new LinkedHashSet<>(end.isTap ? List.of(end.node) : List.of());
            side.addAll(reached.keySet());
            List.copyOf(side).forEach(port -> topology.bridgeOf(port).ifPresent(side::add));
            List<Host> hosts = hostsOn(side);
            hosts.forEach(host -> sideOf.put(host, side));
            if (!hosts.isEmpty()) {
                sides.add(hosts);
            }
        }
        // To avoid quadratic work, each side is compared only with the next. Sorting makes those of one namespace
        // adjacent.
        sides.sort(Comparator.comparingLong(hosts -> hosts.get(0).node.namespace.identity));
        for (int i = 0; sides.size() > 1 && i < sides.size(); i++) {
            List<Host> far = sides.get((i + 1) % sides.size());
            sides.get(i).forEach(from -> far.forEach(to -> checkRoute(from, to, requireNonNull(sideOf.get(from)))));
        }
    }

    /**
     * A packet socket only copies frames, so the kernel still gets them. If it is a router, it forwards them past the
     * link.
     */
    private void checkRouter() {
        Map<List<Object>, End> routed = new HashMap<>();
        for (End end : ends.values()) {
            Topology.Node own = topology.bridgeOf(end.node).orElse(end.node);
            for (Host host : end.isTap ? List.<Host>of() : hostsOn(Set.of(own))) {
                boolean isIpv6 = host.address.address() instanceof Inet6Address;
                End other = (isIpv6 ? own.device().forwardsIpv6() : own.device().forwardsIpv4())
                        ? routed.putIfAbsent(List.of(own.namespace, isIpv6), end)
                        : null;
                if (other != null
                        && !topology.bridgeOf(other.node).orElse(other.node).equals(own)) {
                    warningLog.warnOnce(
                            "router",
                            link,
                            () -> "the host routes between " + other.name + " and " + end.name + ", so the packets of"
                                    + " those who use it as their gateway bypass the link. Take the address off: "
                                    + own.command("ip address flush dev "
                                            + own.device().name()));
                }
            }
        }
    }

    /**
     * Returns the interfaces to which the kernel would flood a frame from this end, starting across its bridge or
     * through its veth. The search stops at the link's other ends.
     */
    private Map<Topology.Node, Hop> explore(End end, boolean startsAcrossBridge) {
        Map<Topology.Node, Hop> reached = new LinkedHashMap<>();
        Deque<Map.Entry<Topology.Node, Boolean>> open =
                new ArrayDeque<>(List.of(Map.entry(end.node, startsAcrossBridge)));
        while (!open.isEmpty()) {
            Map.Entry<Topology.Node, Boolean> step = open.remove();
            boolean isBridged = step.getValue();
            for (Topology.Node next : isBridged
                    ? topology.siblingsOf(step.getKey())
                    : topology.peerOf(step.getKey()).stream().toList()) {
                if (next.device().isUp()
                        && !next.equals(end.node)
                        && reached.putIfAbsent(next, new Hop(step.getKey(), isBridged)) == null
                        && !ends.containsKey(next)) {
                    open.add(Map.entry(next, !isBridged));
                }
            }
        }
        return reached;
    }

    /**
     * Warns if the search reached another end. That is a bypass, and also a loop if the link's own output takes that
     * path.
     */
    private boolean warnIfJoined(End end, Map<Topology.Node, Hop> reached, boolean carriesOutput) {
        End other = reached.keySet().stream()
                .map(ends::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (other == null) {
            return false;
        }
        boolean isLoop = carriesOutput && requireNonNull(reached.get(other.node)).isBridged == other.isTap;
        Topology.Node port = other.node;
        while (reached.containsKey(port) && !requireNonNull(reached.get(port)).isBridged) {
            port = requireNonNull(reached.get(port)).from;
        }
        Topology.Node bridged = port;
        Optional<Topology.Node> bridge = reached.containsKey(port) ? topology.bridgeOf(port) : Optional.empty();
        warningLog.warnOnce(
                "joined",
                link,
                () -> bridge.map(found -> "the bridge " + found + " joins " + end.name + " and " + other.name
                                + ", so frames bypass the link"
                                + (isLoop ? ", and those that cross it come back in a loop" : "")
                                + ". Take a port out of it: "
                                + bridged.command(
                                        "ip link set " + bridged.device().name() + " nomaster"))
                        .orElse(
                                end.name + " and " + other.name
                                        + " are the two ends of one veth, so frames bypass the link, and those that"
                                        + " cross it come back in a loop. Give each host a veth of its own, and give Fadewire the free end of each."));
        return true;
    }

    /** Looks up the route from a host on one side to a host on the other, and warns if it avoids the link. */
    private void checkRoute(Host from, Host to, Set<Topology.Node> near) {
        boolean isSameHost = from.node.namespace.equals(to.node.namespace);
        Netlink.Route route = isSameHost || from.address.overlaps(to.address)
                ? from.node.namespace.netlink.routeTo(to.address.address()).orElse(null)
                : null;
        if (route == null) {
            return;
        }
        String address = NetUtil.toAddressString(to.address.address());
        Optional<Topology.Node> way = topology.nodeAt(from.node.namespace, route.device());
        if (isSameHost) {
            if (route.isLocal()) {
                warningLog.warnOnce(
                        "local",
                        link,
                        () -> from.node + " and " + to.node
                                + " are in one network namespace, so the kernel delivers packets" + " for " + address
                                + " by itself, and they bypass the link. Give each host its own, as in tap:air@NAME after 'ip netns add NAME'.");
            }
        } else if (route.isLocal()) {
            warningLog.warnOnce(
                    "duplicate",
                    link,
                    () -> "the host of " + from.node + " has the address " + address + " of " + to.node
                            + " itself, so its packets for that address bypass the link. Give one of them another.");
        } else if (way.isPresent() && !near.contains(way.get())) {
            warningLog.warnOnce(
                    "routed",
                    link,
                    () -> "the host of " + from.node + " routes " + address + " by "
                            + way.get().device().name()
                            + ", so those packets bypass the link. Give the link a network of its own, or see '"
                            + from.node.command("ip route get " + address) + "'.");
        }
    }

    private static List<Host> hostsOn(Set<Topology.Node> side) {
        return side.stream()
                .filter(node -> node.device().isUp())
                .flatMap(node -> node.namespace.addresses.stream()
                        .filter(own -> own.device() == node.device().index()
                                && !(own.address().address() instanceof Inet6Address six && six.isLinkLocalAddress()))
                        .map(own -> new Host(node, own.address())))
                .toList();
    }
}

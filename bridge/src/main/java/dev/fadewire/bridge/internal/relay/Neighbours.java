package dev.fadewire.bridge.internal.relay;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.frame.RadioFraming;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.engine.MediumEngine;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Does for the ports with bare IP packets what ARP and neighbour discovery do for an Ethernet host. It gives each of their
 * packets a source and a destination MAC address, which Ethernet ends, 802.11 ends and shared air need, and it answers the
 * other ends' requests. Its own messages go straight to those ends, so that the link neither impairs nor counts them. Not
 * thread-safe.
 */
final class Neighbours {
    /** How long a packet waits for its next hop to answer. A program at a socket may never do so. */
    private static final long WAIT_NANOS = 100_000_000;

    /** How long it waits where real hosts should answer, and would not take it as a broadcast. */
    private static final long WAIT_FOR_HOSTS_NANOS = 1_000_000_000;

    private static final long ASK_AGAIN_NANOS = 1_000_000_000;

    /** A neighbour that has been silent for so long is asked again, like Linux's base_reachable_time. */
    private static final long REACHABLE_NANOS = 30_000_000_000L;

    private static final int MOST_NEIGHBOURS = 1 << 16;

    /** Takes ownership of a packet whose MAC addresses are known. */
    interface Link {
        void offer(int port, Packet packet, Framing framing, long timeNanos);
    }

    /** What is known of one IP address. */
    private static final class Neighbour {
        @Nullable
        MacAddress mac;

        /** The port with bare IP that has sent from this address, or null if it was heard at another kind of end. */
        @Nullable
        IpPort behind;

        long heardNanos;
        long nextAskNanos;

        /** Until when packets wait for the first answer; 0 before the first request. */
        long waitsUntilNanos;

        final ArrayDeque<Waiting> waiting = new ArrayDeque<>(0);
    }

    private record Waiting(IpPort port, Packet packet, boolean isIpv6, IpAddress nextHop) {}

    private final List<FrameSink> sinks;
    private final PacketPool pool;
    private final Link link;
    private final WarningLog warningLog;
    private final @Nullable IpPort[] ports;
    private final boolean hasOnlyBareIp;
    private final boolean hasHosts;
    private final Map<IpAddress, Neighbour> neighbours = new HashMap<>();

    /** Those that have been asked for the first time. */
    private final PriorityQueue<Neighbour> awaited =
            new PriorityQueue<>(Comparator.comparingLong(neighbour -> neighbour.waitsUntilNanos));

    private final IpPort.Owners owners = this::ownerOf;
    private final NetworkView view = new NetworkView();
    private final IpAddress address = new IpAddress();

    /** The only host that has been heard at the other ends, or the broadcast address once there are several. */
    private @Nullable MacAddress onlyHost;

    Neighbours(List<FrameSink> sinks, Engine<?> engine, PacketPool pool, Link link, WarningLog warningLog) {
        this.sinks = sinks;
        this.pool = pool;
        this.link = link;
        this.warningLog = warningLog;
        ports = new IpPort[sinks.size()];
        for (int number = 0; number < ports.length; number++) {
            if (LinkType.isRawIp(sinks.get(number).linkType())) {
                IpPort port = new IpPort(number, sinks.get(number));
                ports[number] = port;
                if (engine instanceof MediumEngine<?> medium) {
                    medium.learn(port.mac.bits(), number);
                }
            }
        }
        hasOnlyBareIp = Stream.of(ports).allMatch(Objects::nonNull);
        hasHosts = sinks.stream().anyMatch(sink -> sink.receiverKind() == FrameSink.ReceiverKind.HOSTS);
    }

    /** Takes ownership of a packet that has entered at a port, and passes it to the link, now or once it has its addresses. */
    void accept(int number, Packet packet, Framing framing, long nowNanos) {
        framing.network(packet.frame(), view).behindTags(0);
        IpPort port = ports[number];
        if (port != null && LinkType.isRawIp(packet.linkType()) && (view.isIpv4() || view.isIpv6())) {
            route(port, packet, nowNanos);
            return;
        }
        if (port == null) {
            overhear(number, packet.frame(), framing, nowNanos);
        }
        link.offer(number, packet, framing, nowNanos);
    }

    /** Passes on the packets that have waited in vain. */
    void advance(long nowNanos) {
        while (!awaited.isEmpty() && awaited.element().waitsUntilNanos <= nowNanos) {
            release(awaited.remove(), nowNanos);
        }
    }

    long nextEventNanos() {
        return awaited.isEmpty() ? TimedQueue.NEVER : awaited.element().waitsUntilNanos;
    }

    /** Passes on all packets that still wait, so that they are counted. */
    void finish(long nowNanos) {
        while (!awaited.isEmpty()) {
            release(awaited.remove(), nowNanos);
        }
    }

    private void route(IpPort port, Packet packet, long nowNanos) {
        boolean isIpv6 = view.isIpv6();
        MacAddress destination;
        if (address.read(packet.frame(), view, false).isGroup()) {
            destination = address.groupMac();
        } else if (hasOnlyBareIp && ports.length == 2) {
            destination = requireNonNull(ports[1 - port.number]).mac;
        } else {
            IpPort.Route route = port.routeTo(address, nowNanos, owners);
            noteSource(port, address.read(packet.frame(), view, true), nowNanos);
            destination = route.owner != null
                    ? route.owner.mac
                    : route.nextHop.isGroup()
                            ? route.nextHop.groupMac()
                            : resolve(port, packet, route.nextHop, nowNanos);
        }
        if (destination != null) {
            link.offer(port.number, packet, port.framing(isIpv6, destination), nowNanos);
        }
    }

    /** Returns the MAC address of a next hop, or null if the packet now waits for it. */
    private @Nullable MacAddress resolve(IpPort port, Packet packet, IpAddress nextHop, long nowNanos) {
        Neighbour neighbour = neighbourAt(nextHop);
        // A host that has sent a packet back to where it came from is not that packet's source.
        MacAddress known = port.equals(neighbour.behind) ? null : neighbour.mac;
        boolean isDoubtful = known == null || nowNanos - neighbour.heardNanos > REACHABLE_NANOS;
        if (isDoubtful && !hasOnlyBareIp && nowNanos >= neighbour.nextAskNanos) {
            neighbour.nextAskNanos = nowNanos + ASK_AGAIN_NANOS;
            ask(port, nextHop, nowNanos);
            if (known == null && neighbour.waitsUntilNanos == 0) {
                neighbour.waitsUntilNanos =
                        nowNanos + (hasHosts && lastResort().isGroup() ? WAIT_FOR_HOSTS_NANOS : WAIT_NANOS);
                awaited.add(neighbour);
            }
        }
        if (known != null) {
            return known;
        }
        if ((nowNanos < neighbour.waitsUntilNanos || !neighbour.waiting.isEmpty()) && !pool.isExhausted()) {
            neighbour.waiting.add(new Waiting(port, packet, view.isIpv6(), nextHop));
            return null;
        }
        return giveUpOn(port, nextHop);
    }

    /** Asks in the name of the port's interface, or else of the source of the packet at hand, which is in {@link #address}. */
    private void ask(IpPort port, IpAddress target, long nowNanos) {
        List<IpAddress> own = port.addresses(nowNanos);
        IpAddress asker = own.stream()
                .filter(candidate -> candidate.isIpv6() == target.isIpv6())
                .max(Comparator.comparing(address::equals))
                .orElse(address);
        if (asker.isIpv6() != target.isIpv6()) {
            return;
        }
        NeighbourMessage request = new NeighbourMessage(true, asker, target);
        for (int number = 0; number < ports.length; number++) {
            if (ports[number] == null) {
                send(number, request, port.mac, request.group(), nowNanos);
            }
        }
    }

    /** Learns from a frame of an Ethernet or 802.11 end, and answers it if it asks for a port with bare IP. */
    private void overhear(int number, ByteBuffer frame, Framing framing, long nowNanos) {
        long source = framing.address(frame, true);
        boolean isBad = framing instanceof RadioFraming own && own.radio().fcs() == Fcs.Status.BAD;
        if (source == MacHeader.NO_ADDRESS || isBad) {
            return;
        }
        if (NeighbourMessage.isOne(frame, view)) {
            NeighbourMessage.read(frame, view).ifPresent(message -> {
                IpPort owner = message.wantsReply() ? answererFor(message.target(), nowNanos) : null;
                if (owner != null) {
                    send(number, message.reply(), owner.mac, new MacAddress(source), nowNanos);
                }
                learn(message.sender(), source, nowNanos);
            });
        } else if (view.isIpv4() || view.isIpv6()) {
            learn(address.read(frame, view, true), source, nowNanos);
        }
    }

    private void learn(IpAddress sender, long mac, long nowNanos) {
        if (onlyHost == null) {
            onlyHost = new MacAddress(mac);
        } else if (onlyHost.bits() != mac) {
            onlyHost = MacAddress.BROADCAST;
        }
        if (sender.isUnspecified()) {
            return;
        }
        Neighbour neighbour = neighbourAt(sender);
        if (neighbour.mac == null || neighbour.mac.bits() != mac) {
            neighbour.mac = new MacAddress(mac);
        }
        neighbour.behind = null;
        neighbour.heardNanos = nowNanos;
        release(neighbour, nowNanos);
    }

    /** Notes that an address is behind a port, unless the port's host merely forwards for a neighbour. */
    private void noteSource(IpPort port, IpAddress source, long nowNanos) {
        Neighbour neighbour = neighbourAt(source);
        boolean isFree = neighbour.mac == null && neighbour.waiting.isEmpty();
        if (isFree || port.equals(neighbour.behind)) {
            neighbour.mac = port.mac;
            neighbour.behind = port;
            neighbour.heardNanos = nowNanos;
        }
    }

    private void release(Neighbour neighbour, long nowNanos) {
        while (!neighbour.waiting.isEmpty()) {
            Waiting next = neighbour.waiting.remove();
            MacAddress destination = neighbour.mac == null || next.port.equals(neighbour.behind)
                    ? giveUpOn(next.port, next.nextHop)
                    : neighbour.mac;
            link.offer(next.port.number, next.packet, next.port.framing(next.isIpv6, destination), nowNanos);
        }
    }

    /** Where a packet goes whose next hop is unknown. Across a link to one host, that can only be this host. */
    private MacAddress lastResort() {
        return onlyHost == null || ports.length > 2 ? MacAddress.BROADCAST : onlyHost;
    }

    private MacAddress giveUpOn(IpPort port, IpAddress nextHop) {
        MacAddress destination = lastResort();
        if (destination.isGroup()) {
            warningLog.warnOnce(
                    "no neighbour",
                    port,
                    () -> "no neighbour of " + port.describe() + " is known to have " + nextHop
                            + ", so packets for it are sent as broadcasts, which Linux neither forwards nor takes for TCP."
                            + " If it is behind a router, name that in the route, as in 'ip route add NETWORK via ROUTER'.");
        }
        return destination;
    }

    private @Nullable IpPort answererFor(IpAddress target, long nowNanos) {
        IpPort owner = ownerOf(target, nowNanos);
        Neighbour neighbour = neighbours.get(target);
        return owner != null || neighbour == null ? owner : neighbour.behind;
    }

    private @Nullable IpPort ownerOf(IpAddress target, long nowNanos) {
        for (IpPort port : ports) {
            if (port != null && port.addresses(nowNanos).contains(target)) {
                return port;
            }
        }
        return null;
    }

    private Neighbour neighbourAt(IpAddress key) {
        Neighbour neighbour = neighbours.get(key);
        if (neighbour == null) {
            if (neighbours.size() == MOST_NEIGHBOURS) {
                neighbours.clear();
            }
            neighbour = new Neighbour();
            neighbours.put(key.copy(), neighbour);
        }
        return neighbour;
    }

    private void send(int number, NeighbourMessage message, MacAddress source, MacAddress destination, long nowNanos) {
        FrameSink sink = sinks.get(number);
        ByteBuffer bytes = message.toFrame(sink.linkType(), source, destination);
        Packet packet = pool.take(bytes.limit()).fill(sink.linkType(), bytes, bytes.limit(), null);
        sink.send(packet, nowNanos, new Counters());
        packet.release();
    }
}

package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.PayloadFraming;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A port with bare IP packets, as its neighbours see it: a made-up MAC address, and its host's addresses and routes. */
final class IpPort {
    /** How long an answer of the host is used, before it is asked again. */
    private static final long FRESH_NANOS = 250_000_000;

    private static final int MOST_ROUTES = 1 << 14;

    /** Where packets for one destination go. */
    static final class Route {
        IpAddress nextHop = new IpAddress();

        /** The port with bare IP whose interface has the next hop's address, if any. */
        @Nullable
        IpPort owner;

        private long freshUntilNanos;
    }

    final int number;
    final MacAddress mac;
    private final FrameSink sink;
    private final Map<IpAddress, Route> routes = new HashMap<>();
    private final PayloadFraming[] latestFramings;
    private List<IpAddress> addresses = List.of();
    private long addressesFreshUntilNanos;

    /** The MAC address is locally administered, and follows from the port's name, so that it is the same in each run. */
    IpPort(int number, FrameSink sink) {
        this.number = number;
        this.sink = sink;
        mac = new MacAddress(0x0266L << 32 | (sink.describe().hashCode() & 0xffffL) << 16 | (number + 1));
        latestFramings = new PayloadFraming[] {
            new PayloadFraming(0, EthernetFrame.IPV4, mac, MacAddress.BROADCAST),
            new PayloadFraming(0, EthernetFrame.IPV6, mac, MacAddress.BROADCAST)
        };
    }

    List<IpAddress> addresses(long nowNanos) {
        if (nowNanos >= addressesFreshUntilNanos) {
            addressesFreshUntilNanos = nowNanos + FRESH_NANOS;
            addresses = sink.ipHost().addresses().stream().map(IpAddress::of).toList();
        }
        return addresses;
    }

    /** Returns the route to a destination. {@code owners} finds the port that has an address, or null. */
    Route routeTo(IpAddress destination, long nowNanos, Owners owners) {
        Route route = routes.get(destination);
        if (route == null) {
            if (routes.size() == MOST_ROUTES) {
                routes.clear();
            }
            route = new Route();
            routes.put(destination.copy(), route);
        }
        if (nowNanos >= route.freshUntilNanos) {
            route.freshUntilNanos = nowNanos + FRESH_NANOS;
            route.nextHop = IpAddress.of(sink.ipHost().nextHop(destination.bytes()));
            route.owner = owners.ownerOf(route.nextHop, nowNanos);
        }
        return route;
    }

    /** Returns the framing of a packet from this port. It allocates only when the destination changes. */
    PayloadFraming framing(boolean isIpv6, MacAddress destination) {
        int family = isIpv6 ? 1 : 0;
        if (!latestFramings[family].destination().equals(destination)) {
            latestFramings[family] = new PayloadFraming(0, latestFramings[family].etherType(), mac, destination);
        }
        return latestFramings[family];
    }

    String describe() {
        return sink.describe();
    }

    interface Owners {
        @Nullable
        IpPort ownerOf(IpAddress address, long nowNanos);
    }
}

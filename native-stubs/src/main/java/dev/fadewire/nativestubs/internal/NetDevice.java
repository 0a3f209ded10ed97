package dev.fadewire.nativestubs.internal;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * What the kernel knows of an interface.
 *
 * @param kind its driver's name for it, such as {@code veth} or {@code bridge}; empty for hardware
 * @param deviceType one of the {@code ARPHRD_} numbers
 * @param mac its address, if that has six bytes
 * @param master the index of the bridge or bond that it is a port of, or 0
 * @param peer for a veth, the index of its other end
 * @param peerNamespace the ID of the other end's namespace, or {@link #SAME_NAMESPACE}
 * @param droppedOnSend frames that it did not send; for a TAP, those that its reader did not take in time
 * @param isBlocked whether a spanning tree keeps this port of a bridge from forwarding
 * @param isIsolated whether this port is kept from the other isolated ports of its bridge
 * @param filtersVlans whether this bridge forwards only within VLANs
 * @param forwardsIpv4 whether the host forwards the IPv4 packets that arrive here
 */
public record NetDevice(
        int index,
        String name,
        String kind,
        int deviceType,
        int flags,
        int mtu,
        long mac,
        int master,
        int peer,
        int peerNamespace,
        long droppedOnSend,
        boolean isBlocked,
        boolean isIsolated,
        boolean filtersVlans,
        boolean forwardsIpv4,
        boolean forwardsIpv6) {
    public static final int UP = 0x1;
    public static final int NO_ARP = 0x80;
    public static final int SAME_NAMESPACE = -1;

    static final int FIXED_BYTES = 16;
    static final int IFLA_ADDRESS = 1;
    static final int IFLA_IFNAME = 3;
    static final int IFLA_MTU = 4;
    static final int IFLA_AF_SPEC = 26;
    static final int AF_INET = 2;
    static final int AF_INET6 = 10;

    private static final int ARPHRD_LOOPBACK = 772;

    /** The device types NONE, as of WireGuard and TUNs, PPP, and RAWIP, as of cellular modems. */
    private static final List<Integer> BARE_IP_TYPES = List.of(0xfffe, 512, 519);

    private static final int LOWER_UP = 0x10000;

    private static final int IFLA_LINK = 5;
    private static final int IFLA_MASTER = 10;
    private static final int IFLA_LINKINFO = 18;
    private static final int IFLA_STATS64 = 23;
    private static final int IFLA_LINK_NETNSID = 37;
    private static final int INFO_KIND = 1;
    private static final int INFO_DATA = 2;
    private static final int INFO_SLAVE_KIND = 4;
    private static final int INFO_SLAVE_DATA = 5;
    private static final int BR_VLAN_FILTERING = 7;
    private static final int BRPORT_STATE = 1;
    private static final int BRPORT_ISOLATED = 33;
    private static final int INET_CONF = 1;
    private static final int INET6_CONF = 2;
    private static final int TX_DROPPED_OFFSET = 56;

    /**
     * The STP states listening, learning and blocking. Disabled is left out, since such a port may just be waiting for
     * its carrier.
     */
    private static final List<Integer> BLOCKED_STATES = List.of(1, 2, 4);

    static NetDevice read(ByteBuffer message) {
        NetlinkAttributes all = new NetlinkAttributes(message, FIXED_BYTES);
        NetlinkAttributes info = all.nested(IFLA_LINKINFO);
        boolean isPort = info.text(INFO_SLAVE_KIND).equals("bridge");
        ByteBuffer statistics = all.value(IFLA_STATS64);
        return new NetDevice(
                message.getInt(4),
                all.text(IFLA_IFNAME),
                info.text(INFO_KIND),
                message.getChar(2),
                message.getInt(8),
                all.number(IFLA_MTU, 0),
                new BigInteger(1, all.array(IFLA_ADDRESS)).longValue(),
                all.number(IFLA_MASTER, 0),
                all.number(IFLA_LINK, 0),
                all.number(IFLA_LINK_NETNSID, SAME_NAMESPACE),
                statistics.hasRemaining() ? statistics.getLong(TX_DROPPED_OFFSET) : 0,
                isPort && BLOCKED_STATES.contains(info.nested(INFO_SLAVE_DATA).number(BRPORT_STATE, 0)),
                isPort && info.nested(INFO_SLAVE_DATA).number(BRPORT_ISOLATED, 0) != 0,
                info.text(INFO_KIND).equals("bridge") && info.nested(INFO_DATA).number(BR_VLAN_FILTERING, 0) != 0,
                // Forwarding is the first entry in the settings of both IPv4 and IPv6.
                all.nested(IFLA_AF_SPEC).nested(AF_INET).number(INET_CONF, 0) != 0,
                all.nested(IFLA_AF_SPEC).nested(AF_INET6).number(INET6_CONF, 0) != 0);
    }

    public boolean isUp() {
        return (flags & UP) != 0;
    }

    public boolean hasCarrier() {
        return (flags & LOWER_UP) != 0;
    }

    public boolean isVeth() {
        return kind.equals("veth");
    }

    public boolean isBridge() {
        return kind.equals("bridge");
    }

    public boolean isLoopback() {
        return deviceType == ARPHRD_LOOPBACK;
    }

    public boolean hasEthernetHeader() {
        return deviceType == TapDevice.ETHERNET || isLoopback();
    }

    /** Whether its packets have no link header at all. */
    public boolean carriesBareIp() {
        return BARE_IP_TYPES.contains(deviceType);
    }
}

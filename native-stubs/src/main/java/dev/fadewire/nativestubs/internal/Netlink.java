package dev.fadewire.nativestubs.internal;

import static dev.fadewire.nativestubs.internal.NetDevice.AF_INET;
import static dev.fadewire.nativestubs.internal.NetDevice.AF_INET6;
import static dev.fadewire.nativestubs.internal.NetDevice.IFLA_AF_SPEC;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads and sets up the interfaces, addresses and routes of one namespace, through rtnetlink. Not thread-safe. */
public final class Netlink implements AutoCloseable {
    public static final int MAIN_TABLE = 254;
    public static final int LOCAL_TABLE = 255;

    private static final int AF_BRIDGE = 7;

    private static final int RTM_NEWLINK = 16;
    private static final int RTM_GETLINK = 18;
    private static final int RTM_NEWADDR = 20;
    private static final int RTM_DELADDR = 21;
    private static final int RTM_GETADDR = 22;
    private static final int RTM_NEWROUTE = 24;
    private static final int RTM_GETROUTE = 26;
    private static final int RTM_NEWNEIGH = 28;
    private static final int RTM_NEWQDISC = 36;
    private static final int RTM_NEWTFILTER = 44;
    private static final int RTM_GETNSID = 90;

    private static final int IFLA_EXT_MASK = 29;
    private static final int INET6_ADDR_GEN_MODE = 8;
    private static final int BRIDGE_VLAN_INFO = 2;
    private static final int FILTER_BRVLAN = 2;
    private static final int ADDRESS_BYTES = 8;
    private static final int IFA_ADDRESS = 1;
    private static final int IFA_LOCAL = 2;
    private static final int IFA_F_NODAD = 0x02;
    private static final int ROUTE_BYTES = 12;
    private static final int RTA_DST = 1;
    private static final int RTA_OIF = 4;
    private static final int RTA_GATEWAY = 5;
    private static final int RTA_TABLE = 15;
    private static final int RTA_VIA = 18;
    private static final int RTN_UNICAST = 1;
    private static final int RTN_LOCAL = 2;
    private static final int RTN_BROADCAST = 3;
    private static final int RTPROT_STATIC = 4;
    private static final int RT_SCOPE_HOST = 254;
    private static final int LOOPBACK_INDEX = 1;
    private static final int RTNH_F_ONLINK = 4;
    private static final int NUD_PERMANENT = 0x80;
    private static final int NDA_DST = 1;
    private static final int NDA_LLADDR = 2;
    private static final int NETNSA_NSID = 1;
    private static final int NETNSA_FD = 3;

    private static final int TCA_KIND = 1;
    private static final int TCA_OPTIONS = 2;
    private static final int TCA_BPF_FD = 6;
    private static final int TCA_BPF_FLAGS = 8;
    private static final int ACT_DIRECT = 1;
    private static final int CLSACT_HANDLE = 0xffff0000;
    private static final int CLSACT_PARENT = 0xfffffff1;
    private static final int CLSACT_INGRESS = 0xfffffff2;
    private static final int CLSACT_EGRESS = 0xfffffff3;
    private static final int FIRST_FOR_ALL_PROTOCOLS = 0x10300;

    /** An address, and the index of the interface that has it. */
    public record Assignment(int device, InterfaceAddress address) {}

    /**
     * A route of IPv4 or IPv6.
     *
     * @param type one of the {@code RTN_} numbers
     * @param device the index of the interface that it leaves by; 0 if there is none, or several
     */
    public record Route(InterfaceAddress network, int table, int type, int device) {
        /** Whether the route delivers packets to this host. */
        public boolean isLocal() {
            return type == RTN_LOCAL;
        }

        public boolean isUnicast() {
            return type == RTN_UNICAST;
        }
    }

    private final NetlinkSocket socket;

    private Netlink(NetlinkSocket socket) {
        this.socket = socket;
    }

    public static Netlink open(NetworkNamespace namespace) throws IOException {
        return new Netlink(NetlinkSocket.open(namespace, NetlinkSocket.ROUTE));
    }

    public Optional<NetDevice> find(String name) throws OsException {
        beginLink(RTM_GETLINK, 0, 0, 0, 0);
        socket.attribute(NetDevice.IFLA_IFNAME, name);
        return askForDevice("look up " + name);
    }

    /** Reads the device's current state by its index, so this works after a rename. */
    public Optional<NetDevice> refresh(NetDevice device) throws OsException {
        beginLink(RTM_GETLINK, 0, device.index(), 0, 0);
        return askForDevice("look up " + device.name());
    }

    public List<NetDevice> devices() throws OsException {
        beginLink(RTM_GETLINK, NetlinkSocket.DUMP, 0, 0, 0);
        return socket.dump("list the interfaces", NetDevice::read);
    }

    /** The VLAN IDs of each bridge port, by the port's interface index. */
    public Map<Integer, Set<Integer>> bridgeVlans() throws OsException {
        begin(RTM_GETLINK, NetlinkSocket.DUMP, AF_BRIDGE, NetDevice.FIXED_BYTES);
        socket.attribute(IFLA_EXT_MASK, FILTER_BRVLAN);
        Map<Integer, Set<Integer>> vlans = new HashMap<>();
        socket.dump(
                "list the VLANs",
                message -> vlans.computeIfAbsent(message.getInt(4), port -> new HashSet<>())
                        .addAll(new NetlinkAttributes(message, NetDevice.FIXED_BYTES)
                                .nested(IFLA_AF_SPEC).all(BRIDGE_VLAN_INFO).stream()
                                        .map(vlan -> (int) vlan.getChar(2))
                                        .toList()));
        return vlans;
    }

    /** Sets or clears one of {@link NetDevice}'s flags. */
    public void setFlag(NetDevice device, int flag, boolean on) throws OsException {
        beginLink(RTM_NEWLINK, NetlinkSocket.ACK, device.index(), on ? flag : 0, flag);
        socket.ask(flag == NetDevice.UP ? "bring the interface " + (on ? "up" : "down") : "set the interface's flags");
    }

    public void setMtu(NetDevice device, int mtu) throws OsException {
        beginLink(RTM_NEWLINK, NetlinkSocket.ACK, device.index(), 0, 0);
        socket.attribute(NetDevice.IFLA_MTU, mtu);
        socket.ask("set the MTU");
    }

    public void setMac(NetDevice device, long mac) throws OsException {
        beginLink(RTM_NEWLINK, NetlinkSocket.ACK, device.index(), 0, 0);
        socket.attribute(NetDevice.IFLA_ADDRESS, bytesOfMac(mac));
        socket.ask("set the MAC address");
    }

    /**
     * Keeps an interface from generating a link-local IPv6 address, and so from soliciting routers. The interface must
     * be down.
     */
    public void forgoLinkLocalAddress(NetDevice device) throws OsException {
        byte[] none = {1};
        beginLink(RTM_NEWLINK, NetlinkSocket.ACK, device.index(), 0, 0);
        socket.nest(IFLA_AF_SPEC, () -> socket.nest(AF_INET6, () -> socket.attribute(INET6_ADDR_GEN_MODE, none)));
        socket.ask("set up IPv6");
    }

    public List<Assignment> addresses() throws OsException {
        List<Assignment> all = new ArrayList<>();
        for (int family : new int[] {AF_INET, AF_INET6}) {
            begin(RTM_GETADDR, NetlinkSocket.DUMP, family, ADDRESS_BYTES);
            socket.dump("list the addresses", message -> message.get(0) == family && all.add(readAssignment(message)));
        }
        return all;
    }

    /**
     * Adds an address that can be used at once, without IPv6's wait for duplicates.
     *
     * @return false if the interface had it already
     */
    public boolean add(NetDevice device, InterfaceAddress address) throws OsException {
        try {
            changeAddress(RTM_NEWADDR, NetlinkSocket.CREATE_EXCLUSIVE, device, address);
            return true;
        } catch (OsException e) {
            if (e.errno() == OsException.EEXIST) {
                return false;
            }
            throw e;
        }
    }

    public void remove(NetDevice device, InterfaceAddress address) throws OsException {
        changeAddress(RTM_DELADDR, 0, device, address);
    }

    /** The routes of all routing tables. */
    public List<Route> routes() throws OsException {
        List<Route> all = new ArrayList<>();
        for (int family : new int[] {AF_INET, AF_INET6}) { // without IPv6, the kernel dumps all families
            begin(RTM_GETROUTE, NetlinkSocket.DUMP, family, ROUTE_BYTES);
            socket.dump("list the routes", message -> message.get(0) == family && all.add(readRoute(message)));
        }
        return all;
    }

    /** The route that a packet from this host would take, or nothing if the destination is unreachable. */
    public Optional<Route> routeTo(InetAddress destination) {
        begin(RTM_GETROUTE, 0, familyOf(destination), ROUTE_BYTES);
        socket.attribute(RTA_DST, destination.getAddress());
        try {
            return Optional.of(readRoute(socket.ask("look up a route")));
        } catch (OsException unreachable) {
            return Optional.empty();
        }
    }

    /**
     * The neighbour to which a packet goes that leaves by this interface: its route's gateway, 255.255.255.255 for a
     * network's broadcast address, or else the destination itself. Addresses have 4 or 16 bytes.
     */
    public byte[] nextHop(NetDevice device, byte[] destination) throws OsException {
        begin(RTM_GETROUTE, 0, destination.length == 4 ? AF_INET : AF_INET6, ROUTE_BYTES);
        socket.attribute(RTA_DST, destination);
        socket.attribute(RTA_OIF, device.index());
        ByteBuffer message = socket.ask("look up a route");
        if (readRoute(message).type() == RTN_BROADCAST) {
            return new byte[] {-1, -1, -1, -1};
        }
        NetlinkAttributes all = new NetlinkAttributes(message, ROUTE_BYTES);
        byte[] via = all.array(RTA_VIA); // a gateway of the other family, behind the family's two bytes
        byte[] gateway = via.length > 2 ? Arrays.copyOfRange(via, 2, via.length) : all.array(RTA_GATEWAY);
        return gateway.length == 0 ? destination : gateway;
    }

    /**
     * Adds a route through a gateway on an interface, which the kernel removes with that interface. For an IPv4 or
     * link-local gateway the kernel does not consult the routing rules.
     */
    public void addRoute(InterfaceAddress network, InetAddress gateway, NetDevice device, int table)
            throws OsException {
        socket.begin(RTM_NEWROUTE, NetlinkSocket.ACK | NetlinkSocket.CREATE_EXCLUSIVE)
                .put(new byte[] {
                    (byte) familyOf(gateway), (byte) network.prefixLength(), 0, 0, 0, RTPROT_STATIC, 0, RTN_UNICAST
                })
                .putInt(gateway instanceof Inet4Address ? RTNH_F_ONLINK : 0);
        socket.attribute(RTA_TABLE, table);
        socket.attribute(RTA_DST, network.address().getAddress());
        socket.attribute(RTA_GATEWAY, gateway.getAddress());
        socket.attribute(RTA_OIF, device.index());
        socket.ask("add a route to " + network.address().getHostAddress());
    }

    /** Makes every address of the network one of this namespace's own. Its loopback interface must be up. */
    public void addLocalRoute(InterfaceAddress network) throws OsException {
        byte family = (byte) familyOf(network.address());
        socket.begin(RTM_NEWROUTE, NetlinkSocket.ACK | NetlinkSocket.CREATE_EXCLUSIVE)
                .put(new byte[] {family, (byte) network.prefixLength(), 0, 0})
                .put(new byte[] {(byte) LOCAL_TABLE, RTPROT_STATIC, (byte) RT_SCOPE_HOST, RTN_LOCAL})
                .putInt(0);
        socket.attribute(RTA_DST, network.address().getAddress());
        socket.attribute(RTA_OIF, LOOPBACK_INDEX);
        socket.ask("add a local route to " + network.address().getHostAddress());
    }

    /** Adds a permanent neighbour entry, so that the kernel never sends ARP or neighbour solicitations for it. */
    public void addNeighbour(NetDevice device, InetAddress neighbour, long mac) throws OsException {
        socket.begin(RTM_NEWNEIGH, NetlinkSocket.ACK | NetlinkSocket.CREATE_OR_REPLACE)
                .put(new byte[] {(byte) familyOf(neighbour), 0, 0, 0})
                .putInt(device.index())
                .putShort((short) NUD_PERMANENT)
                .putShort((short) 0);
        socket.attribute(NDA_DST, neighbour.getAddress());
        socket.attribute(NDA_LLADDR, bytesOfMac(mac));
        socket.ask("add the neighbour " + neighbour.getHostAddress());
    }

    /**
     * The ID that this namespace has for another, as in {@link NetDevice#peerNamespace}. It is negative if there is
     * none.
     */
    public int numberOf(NetworkNamespace other) throws OsException {
        begin(RTM_GETNSID, 0, 0, 4);
        socket.attribute(NETNSA_FD, other.fd());
        return new NetlinkAttributes(socket.ask("identify a namespace"), 4).number(NETNSA_NSID, -1);
    }

    /** Gives an interface the qdisc clsact, with a loaded BPF program for each direction. They go when the interface does. */
    void addTcPrograms(int index, int ingressProgram, int egressProgram) throws OsException {
        beginTc(RTM_NEWQDISC, index, CLSACT_HANDLE, CLSACT_PARENT, 0, "clsact");
        socket.ask("add the qdisc clsact");
        for (int hook : new int[] {CLSACT_INGRESS, CLSACT_EGRESS}) {
            beginTc(RTM_NEWTFILTER, index, 0, hook, FIRST_FOR_ALL_PROTOCOLS, "bpf");
            socket.nest(TCA_OPTIONS, () -> {
                socket.attribute(TCA_BPF_FD, hook == CLSACT_INGRESS ? ingressProgram : egressProgram);
                socket.attribute(TCA_BPF_FLAGS, ACT_DIRECT);
            });
            socket.ask("add a BPF filter");
        }
    }

    @Override
    public void close() {
        socket.close();
    }

    private Optional<NetDevice> askForDevice(String action) throws OsException {
        try {
            return Optional.of(NetDevice.read(socket.ask(action)));
        } catch (OsException e) {
            if (e.errno() == OsException.ENODEV) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** Starts a request whose fixed part is all zeros except for the address family. */
    private void begin(int type, int flags, int family, int fixedBytes) {
        socket.begin(type, flags).put((byte) family).put(new byte[fixedBytes - 1]);
    }

    private void beginLink(int type, int flags, int index, int deviceFlags, int changedFlags) {
        socket.begin(type, flags).putInt(0).putInt(index).putInt(deviceFlags).putInt(changedFlags);
    }

    private void beginTc(int type, int index, int handle, int parent, int info, String kind) {
        socket.begin(type, NetlinkSocket.ACK | NetlinkSocket.CREATE_EXCLUSIVE)
                .putInt(0)
                .putInt(index)
                .putInt(handle)
                .putInt(parent)
                .putInt(info);
        socket.attribute(TCA_KIND, kind);
    }

    private void changeAddress(int type, int flags, NetDevice device, InterfaceAddress address) throws OsException {
        int family = familyOf(address.address());
        socket.begin(type, NetlinkSocket.ACK | flags)
                .put(new byte[] {
                    (byte) family, (byte) address.prefixLength(), (byte) (family == AF_INET ? 0 : IFA_F_NODAD), 0
                })
                .putInt(device.index());
        socket.attribute(IFA_LOCAL, address.address().getAddress());
        socket.attribute(IFA_ADDRESS, address.address().getAddress());
        socket.ask("set the address " + address.address().getHostAddress());
    }

    /** IFA_LOCAL is preferred, because on a point-to-point interface IFA_ADDRESS is the peer's address. */
    private static Assignment readAssignment(ByteBuffer message) {
        NetlinkAttributes all = new NetlinkAttributes(message, ADDRESS_BYTES);
        return new Assignment(
                message.getInt(4),
                networkOf(message, all.array(all.value(IFA_LOCAL).hasRemaining() ? IFA_LOCAL : IFA_ADDRESS)));
    }

    private static Route readRoute(ByteBuffer message) {
        NetlinkAttributes all = new NetlinkAttributes(message, ROUTE_BYTES);
        return new Route(
                networkOf(message, all.array(RTA_DST)),
                all.number(RTA_TABLE, MAIN_TABLE),
                message.get(7),
                all.number(RTA_OIF, 0));
    }

    /** Messages about addresses and routes both start with a family and a prefix length. A default route has no bytes. */
    private static InterfaceAddress networkOf(ByteBuffer message, byte[] bytes) {
        return InterfaceAddress.of(Arrays.copyOf(bytes, message.get(0) == AF_INET ? 4 : 16), message.get(1) & 0xff);
    }

    private static byte[] bytesOfMac(long mac) {
        return Arrays.copyOfRange(ByteBuffer.allocate(Long.BYTES).putLong(mac).array(), 2, Long.BYTES);
    }

    private static int familyOf(InetAddress address) {
        return address instanceof Inet4Address ? AF_INET : AF_INET6;
    }
}

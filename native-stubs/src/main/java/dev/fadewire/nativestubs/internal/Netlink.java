package dev.fadewire.nativestubs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Reads and sets up the interfaces of one namespace through rtnetlink, one request at a time.
 *
 * <pre>
 * | length (4) | type (2) | flags (2) | sequence (4) | port (4) | fixed part | attributes: length (2), type (2), value ...
 * </pre>
 */
public final class Netlink implements AutoCloseable {
    private static final int AF_INET = 2;
    private static final int AF_INET6 = 10;
    private static final int AF_NETLINK = 16;
    private static final int HEADER_BYTES = 16;
    private static final int LINK_BYTES = 16;

    private static final int NLMSG_ERROR = 2;
    private static final int RTM_NEWLINK = 16;
    private static final int RTM_GETLINK = 18;
    private static final int RTM_NEWADDR = 20;
    private static final int RTM_DELADDR = 21;
    private static final int RTM_NEWROUTE = 24;
    private static final int REQUEST = 0x001;
    private static final int ACK = 0x004;
    private static final int CREATE_EXCLUSIVE = 0x600;

    private static final int IFF_UP = 1;
    private static final int IFLA_IFNAME = 3;
    private static final int IFLA_MTU = 4;
    private static final int IFLA_STATS64 = 23;
    private static final int TX_DROPPED_OFFSET = 56;
    private static final int IFA_ADDRESS = 1;
    private static final int IFA_LOCAL = 2;
    private static final int IFA_F_NODAD = 0x02;
    private static final int RTA_DST = 1;
    private static final int RTA_GATEWAY = 5;

    /**
     * What the kernel knows of an interface.
     *
     * @param deviceType one of the {@code ARPHRD_} numbers
     * @param droppedOnSend for a TAP, frames that its reader did not take in time
     */
    public record Device(int index, int deviceType, boolean isUp, long droppedOnSend) {}

    private final int fd;
    private final NativeMemory memory = NativeMemory.allocate(1 << 14);
    private final ByteBuffer message = memory.bytes();

    private Netlink(int fd) {
        this.fd = fd;
    }

    public static Netlink open(NetworkNamespace namespace) throws IOException {
        return namespace.call(() -> new Netlink(
                LibC.check(LibC.socket(AF_NETLINK, LibC.SOCK_RAW | LibC.O_CLOEXEC, 0), "open a netlink socket")));
    }

    public Optional<Device> find(String name) throws OsException {
        begin(RTM_GETLINK, REQUEST).put(new byte[LINK_BYTES]);
        attribute(IFLA_IFNAME, (name + "\0").getBytes(UTF_8));
        try {
            exchange("look up " + name);
        } catch (OsException e) {
            if (e.errno() == OsException.ENODEV) {
                return Optional.empty();
            }
            throw e;
        }
        int stats = findAttribute(HEADER_BYTES + LINK_BYTES, IFLA_STATS64);
        return Optional.of(new Device(
                message.getInt(HEADER_BYTES + 4),
                message.getChar(HEADER_BYTES + 2),
                (message.getInt(HEADER_BYTES + 8) & IFF_UP) != 0,
                stats < 0 ? 0 : message.getLong(stats + TX_DROPPED_OFFSET)));
    }

    public void setUp(Device device, boolean up) throws OsException {
        begin(RTM_NEWLINK, REQUEST | ACK)
                .putInt(0)
                .putInt(device.index())
                .putInt(up ? IFF_UP : 0)
                .putInt(IFF_UP);
        exchange("bring the interface " + (up ? "up" : "down"));
    }

    public void setMtu(Device device, int mtu) throws OsException {
        begin(RTM_NEWLINK, REQUEST | ACK).putInt(0).putInt(device.index()).putLong(0);
        attribute(
                IFLA_MTU,
                ByteBuffer.allocate(4).order(message.order()).putInt(mtu).array());
        exchange("set the MTU");
    }

    /**
     * Adds an address that can be used at once, without IPv6's wait for duplicates.
     *
     * @return false if the interface had it already
     */
    public boolean add(Device device, InterfaceAddress address) throws OsException {
        try {
            changeAddress(RTM_NEWADDR, CREATE_EXCLUSIVE, device, address);
            return true;
        } catch (OsException e) {
            if (e.errno() == OsException.EEXIST) {
                return false;
            }
            throw e;
        }
    }

    public void remove(Device device, InterfaceAddress address) throws OsException {
        changeAddress(RTM_DELADDR, 0, device, address);
    }

    /** Adds an IPv4 route, which goes when the gateway's interface does. */
    public void addRoute(InterfaceAddress network, InetAddress gateway) throws OsException {
        byte[] mainTableStaticGlobalUnicast = {(byte) 254, 4, 0, 1};
        begin(RTM_NEWROUTE, REQUEST | ACK | CREATE_EXCLUSIVE)
                .put((byte) AF_INET)
                .put((byte) network.prefixLength())
                .putShort((short) 0);
        message.put(mainTableStaticGlobalUnicast).putInt(0);
        attribute(RTA_DST, network.address().getAddress());
        attribute(RTA_GATEWAY, gateway.getAddress());
        exchange("add a route to " + network.address().getHostAddress());
    }

    @Override
    public void close() {
        LibC.close(fd);
    }

    private void changeAddress(int type, int flags, Device device, InterfaceAddress address) throws OsException {
        byte[] bytes = address.address().getAddress();
        boolean v4 = bytes.length == 4;
        begin(type, REQUEST | ACK | flags)
                .put((byte) (v4 ? AF_INET : AF_INET6))
                .put((byte) address.prefixLength())
                .put((byte) (v4 ? 0 : IFA_F_NODAD))
                .put((byte) 0)
                .putInt(device.index());
        attribute(IFA_LOCAL, bytes);
        attribute(IFA_ADDRESS, bytes);
        exchange("set the address " + address.address().getHostAddress());
    }

    private ByteBuffer begin(int type, int flags) {
        return message.clear()
                .putInt(0)
                .putShort((short) type)
                .putShort((short) flags)
                .putLong(0);
    }

    private void attribute(int type, byte[] value) {
        message.putShort((short) (4 + value.length)).putShort((short) type);
        message.put(value).put(new byte[-value.length & 3]);
    }

    /** Where the attribute's value starts, or -1. */
    private int findAttribute(int from, int type) {
        for (int at = from; at + 4 <= message.getInt(0); at += (message.getChar(at) + 3) & ~3) {
            if (message.getChar(at + 2) == type) {
                return at + 4;
            }
        }
        return -1;
    }

    private void exchange(String action) throws OsException {
        message.putInt(0, message.position());
        LibC.check(LibC.write(fd, memory.address(), message.position()), action);
        LibC.check(LibC.read(fd, memory.address(), message.capacity()), action);
        if (message.getChar(4) == NLMSG_ERROR && message.getInt(HEADER_BYTES) != 0) {
            throw new OsException(action, -message.getInt(HEADER_BYTES));
        }
    }
}

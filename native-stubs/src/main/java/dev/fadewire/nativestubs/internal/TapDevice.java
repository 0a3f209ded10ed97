package dev.fadewire.nativestubs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Pointer;
import java.io.IOException;

/**
 * The file descriptor of a TAP or a TUN. It never blocks, and every frame has a virtio-net header before it. It keeps working
 * when the interface moves to another namespace, and closing it removes a TAP that is not persistent.
 */
public final class TapDevice implements AutoCloseable {
    /** This and {@link #RADIOTAP} are the {@code ARPHRD_} types for {@link #setDeviceType}. */
    public static final int ETHERNET = 1;

    public static final int RADIOTAP = 803;

    /** The {@code ARPHRD_} type of a TUN, whose packets have no link header. */
    public static final int NO_HEADER = 0xfffe;

    /** The longest name of an interface, in bytes. */
    public static final int LONGEST_NAME = 15;

    private static final long TUNSETIFF = 0x400454caL;
    private static final long TUNSETLINK = 0x400454cdL;
    private static final long TUNSETOFFLOAD = 0x400454d0L;
    private static final long TUNGETIFF = 0x800454d2L;
    private static final long TUNSETVNETHDRSZ = 0x400454d8L;
    private static final long TUNSETCARRIER = 0x400454e2L;
    private static final long TUNGETDEVNETNS = 0x54e3L;
    private static final int TAP_WITH_ONLY_VNET_HEADER = 0x0002 | 0x1000 | 0x4000;
    private static final int TUN_WITH_ONLY_VNET_HEADER = 0x0001 | 0x1000 | 0x4000;
    private static final int IFF_PERSIST = 0x0800;
    private static final int CHECKSUM_AND_TCP_OFFLOAD = 0x01 | 0x02 | 0x04 | 0x08;
    private static final int UDP_OFFLOAD = 0x20 | 0x40;
    private static final int VNET_HEADER_BYTES = 10;
    private static final int IFREQ_BYTES = 40;
    private static final int IFREQ_FLAGS = 16;

    private final int fd;
    private final NativeMemory request = NativeMemory.allocate(IFREQ_BYTES);

    private TapDevice(int fd) {
        this.fd = fd;
    }

    /** Creates the TAP, or attaches to a persistent one of this name. */
    public static TapDevice open(NetworkNamespace namespace, String name) throws IOException {
        return open(namespace, name, TAP_WITH_ONLY_VNET_HEADER, "TAP");
    }

    /** Like {@link #open}, for a TUN. */
    public static TapDevice openTun(NetworkNamespace namespace, String name) throws IOException {
        return open(namespace, name, TUN_WITH_ONLY_VNET_HEADER, "TUN");
    }

    private static TapDevice open(NetworkNamespace namespace, String name, int mode, String kind) throws IOException {
        int flags = LibC.O_RDWR | LibC.O_NONBLOCK | LibC.O_CLOEXEC;
        TapDevice tap =
                namespace.call(() -> new TapDevice(LibC.check(LibC.open("/dev/net/tun", flags), "open /dev/net/tun")));
        try {
            tap.request.bytes().put(0, name.getBytes(UTF_8)).putShort(IFREQ_FLAGS, (short) mode);
            tap.control(TUNSETIFF, tap.request.address(), "open the " + kind + " " + name);
            // A persistent TAP keeps the size that its last user, such as QEMU, set.
            tap.request.bytes().putInt(0, VNET_HEADER_BYTES);
            tap.control(TUNSETVNETHDRSZ, tap.request.address(), "set the header size");
            return tap;
        } catch (OsException e) {
            tap.close();
            throw e;
        }
    }

    public int fd() {
        return fd;
    }

    /** Lets the kernel hand over GSO super-frames and unfinished checksums. UDP super-frames need Linux 6.2. */
    public void setOffload(boolean on) throws OsException {
        if (!on || LibC.ioctl(fd, TUNSETOFFLOAD, CHECKSUM_AND_TCP_OFFLOAD | UDP_OFFLOAD) < 0) {
            control(TUNSETOFFLOAD, on ? CHECKSUM_AND_TCP_OFFLOAD : 0, "set the offloads");
        }
    }

    /** The kernel allows this only while the interface is down. */
    public void setDeviceType(int type) throws OsException {
        control(TUNSETLINK, type, "set the device type");
    }

    /** Raises or drops the carrier, which needs Linux 5.0. The next process to open the device finds it raised. */
    public void setCarrier(boolean on) throws OsException {
        request.bytes().putInt(0, on ? 1 : 0);
        control(TUNSETCARRIER, request.address(), "set the carrier");
    }

    /** Returns the number of bytes written, or a negated errno. */
    public int write(long address, int length) {
        return LibC.orErrno(LibC.write(fd, address, length));
    }

    /** The interface's current name, which may have changed since it was opened. */
    public String name() throws OsException {
        control(TUNGETIFF, request.address(), "ask for the TAP's name");
        return new Pointer(request.address()).getString(0, "UTF-8");
    }

    /** Whether the interface stays when this descriptor is closed. */
    public boolean isPersistent() throws OsException {
        control(TUNGETIFF, request.address(), "ask for the TAP's flags");
        return (request.bytes().getChar(IFREQ_FLAGS) & IFF_PERSIST) != 0;
    }

    /** The interface's current namespace. If the kernel refuses to tell, the process's own is assumed. */
    public NetworkNamespace namespace() throws IOException {
        int result = LibC.orErrno(LibC.ioctl(fd, TUNGETDEVNETNS, 0));
        return result < 0 ? NetworkNamespace.OWN : NetworkNamespace.adopt(result);
    }

    @Override
    public void close() {
        LibC.close(fd);
    }

    private void control(long command, long argument, String action) throws OsException {
        LibC.check(LibC.ioctl(fd, command, argument), action);
    }
}

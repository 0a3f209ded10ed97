package dev.fadewire.nativestubs.internal;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A packet socket on one interface. It never blocks, and every frame has a virtio-net header before it. It never sees
 * what it has sent itself. The interface is promiscuous until the socket is closed.
 */
public final class PacketSocket implements AutoCloseable {
    private static final int AF_PACKET = 17;
    private static final int SOL_SOCKET = 1;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int SOL_PACKET = 263;
    private static final int PACKET_ADD_MEMBERSHIP = 1;
    private static final int PACKET_STATISTICS = 6;
    private static final int PACKET_AUXDATA = 8;
    private static final int PACKET_VNET_HDR = 15;
    private static final int PACKET_IGNORE_OUTGOING = 23;
    private static final short PACKET_MR_PROMISC = 1;
    private static final byte PACKET_OUTGOING = 4;
    private static final int MSG_TRUNC = 0x20;
    private static final int TP_STATUS_VLAN_VALID = 0x10;
    private static final int BUFFER_BYTES = 8 << 20;

    // Offsets in the scratch memory of a msghdr, its two iovecs, its address, its control message, and a socket option.
    private static final int NAME_LENGTH = 8;
    private static final int CONTROL_LENGTH = 40;
    private static final int IOVECS = 64;
    private static final int NAME = 96;
    private static final int PACKET_TYPE = NAME + 10;
    private static final int CONTROL = 128;
    private static final int AUXDATA = CONTROL + 16;
    private static final int OPTION = 176;

    private final int fd;
    private final NativeMemory scratch = NativeMemory.allocate(208);
    private final ByteBuffer bytes = scratch.bytes();
    private long dropped;

    private PacketSocket(int fd) {
        this.fd = fd;
        bytes.putLong(0, scratch.address() + NAME)
                .putLong(16, scratch.address() + IOVECS)
                .putLong(24, 2)
                .putLong(32, scratch.address() + CONTROL);
    }

    /**
     * Opens the socket. With {@code seesOutgoing}, it also receives the frames that others send through the interface.
     */
    public static PacketSocket open(NetworkNamespace namespace, int interfaceIndex, boolean seesOutgoing)
            throws IOException {
        int type = LibC.SOCK_RAW | LibC.O_NONBLOCK | LibC.O_CLOEXEC;
        // With protocol 0 the socket receives nothing until it is bound, so no other interface's frames slip in.
        PacketSocket socket = namespace.call(
                () -> new PacketSocket(LibC.check(LibC.socket(AF_PACKET, type, 0), "open a packet socket")));
        try {
            socket.bindTo(interfaceIndex, seesOutgoing);
            return socket;
        } catch (OsException e) {
            socket.close();
            throw e;
        }
    }

    public int fd() {
        return fd;
    }

    /**
     * Reads a frame into the first buffer, and whatever does not fit there into the second.
     *
     * @return the length of header and frame, which exceeds both buffers if it was truncated, or a negated errno
     */
    public int read(long address, int length, long restAddress, int restLength) {
        bytes.putLong(IOVECS, address).putLong(IOVECS + 8, length);
        bytes.putLong(IOVECS + 16, restAddress).putLong(IOVECS + 24, restLength);
        bytes.putInt(NAME_LENGTH, CONTROL - NAME).putLong(CONTROL_LENGTH, OPTION - CONTROL);
        return LibC.orErrno(LibC.recvmsg(fd, scratch.address(), MSG_TRUNC));
    }

    /** Whether the frame just read was on its way out. */
    public boolean wasOutgoing() {
        return bytes.get(PACKET_TYPE) == PACKET_OUTGOING;
    }

    /** The VLAN tag that the kernel took out of the frame just read, as its four bytes; or 0. */
    public int strippedTag() {
        boolean isThere = bytes.getLong(CONTROL_LENGTH) > 0 && (bytes.getInt(AUXDATA) & TP_STATUS_VLAN_VALID) != 0;
        return isThere ? bytes.getChar(AUXDATA + 18) << 16 | bytes.getChar(AUXDATA + 16) : 0;
    }

    /** Returns the number of bytes written, or a negated errno. */
    public int write(long address, int length) {
        return LibC.orErrno(LibC.write(fd, address, length));
    }

    /** The number of frames that the kernel has dropped because the socket's buffer was full. */
    public long dropped() {
        bytes.putInt(OPTION + 8, 8);
        if (LibC.getsockopt(
                        fd, SOL_PACKET, PACKET_STATISTICS, scratch.address() + OPTION, scratch.address() + OPTION + 8)
                == 0) {
            dropped += Integer.toUnsignedLong(bytes.getInt(OPTION + 4)); // asking resets the kernel's count
        }
        return dropped;
    }

    @Override
    public void close() {
        LibC.close(fd);
    }

    private void bindTo(int index, boolean seesOutgoing) throws OsException {
        for (int option : new int[] {PACKET_VNET_HDR, PACKET_AUXDATA, PACKET_IGNORE_OUTGOING}) {
            LibC.check(
                    set(SOL_PACKET, option, option == PACKET_IGNORE_OUTGOING && seesOutgoing ? 0 : 1),
                    "set up a packet socket");
        }
        set(SOL_SOCKET, SO_RCVBUFFORCE, BUFFER_BYTES); // if not permitted, the default sizes will do
        set(SOL_SOCKET, SO_SNDBUFFORCE, BUFFER_BYTES);
        bytes.putInt(OPTION, index).putShort(OPTION + 4, PACKET_MR_PROMISC);
        LibC.check(
                LibC.setsockopt(fd, SOL_PACKET, PACKET_ADD_MEMBERSHIP, scratch.address() + OPTION, 16),
                "listen to all frames");
        byte[] everyProtocol = {0, 3};
        bytes.putShort(OPTION, (short) AF_PACKET).put(OPTION + 2, everyProtocol).putInt(OPTION + 4, index);
        LibC.check(LibC.bind(fd, scratch.address() + OPTION, 20), "bind to the interface");
    }

    private int set(int level, int option, int value) {
        bytes.putInt(OPTION, value);
        return LibC.setsockopt(fd, level, option, scratch.address() + OPTION, Integer.BYTES);
    }
}

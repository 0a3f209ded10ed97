package dev.fadewire.nativestubs.internal;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Finds the address to which a datagram was sent, on a socket with {@code IP_PKTINFO} or {@code IPV6_RECVPKTINFO}. Java has no
 * way to ask that. Not thread-safe.
 */
public final class DatagramRecipient {
    public static final int SOL_IP = 0;
    public static final int IP_PKTINFO = 8;
    public static final int SOL_IPV6 = 41;
    public static final int IPV6_RECVPKTINFO = 49;

    private static final int MSG_PEEK = 2;

    // Offsets in the scratch memory of a msghdr and its control message.
    private static final int CONTROL_POINTER = 32;
    private static final int CONTROL_LENGTH = 40;
    private static final int CONTROL = 64;
    private static final int LEVEL = CONTROL + 8;
    private static final int DATA = CONTROL + 16;
    private static final int END = 128;

    private final NativeMemory scratch = NativeMemory.allocate(END);
    private boolean hasFoundDatagram;

    /** Whether a datagram was waiting at the latest {@link #peek}. */
    public boolean hasFoundDatagram() {
        return hasFoundDatagram;
    }

    /** Looks at the socket's next datagram without taking it. The result is empty if there is none, or it went to an IPv6 group. */
    public Optional<InetAddress> peek(int fd) throws UnknownHostException {
        ByteBuffer bytes = scratch.bytes()
                .putLong(CONTROL_POINTER, scratch.address() + CONTROL)
                .putLong(CONTROL_LENGTH, END - CONTROL);
        hasFoundDatagram = LibC.recvmsg(fd, scratch.address(), MSG_PEEK) >= 0;
        if (!hasFoundDatagram || bytes.getLong(CONTROL_LENGTH) == 0) {
            return Optional.empty();
        }
        // IPv4 has the interface's index and then the address. IPv6 has them the other way round.
        boolean isIpv4 = bytes.getInt(LEVEL) == SOL_IP;
        byte[] own = new byte[isIpv4 ? 4 : 16];
        bytes.get(isIpv4 ? DATA + Integer.BYTES : DATA, own);
        InetAddress address = InetAddress.getByAddress(own);
        if (address instanceof Inet6Address && address.isLinkLocalAddress()) {
            return Optional.of(Inet6Address.getByAddress(null, own, bytes.getInt(DATA + own.length)));
        }
        return address.isMulticastAddress() ? Optional.empty() : Optional.of(address);
    }
}

package dev.fadewire.nativestubs.internal;

import java.math.BigInteger;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;

/** An IP address with the length of its network's prefix. */
public record InterfaceAddress(InetAddress address, int prefixLength) {
    /** Takes 4 or 16 bytes. An IPv4-mapped address stays an IPv6 address, although Java would normally convert it. */
    public static InterfaceAddress of(byte[] bytes, int prefixLength) {
        try {
            return new InterfaceAddress(
                    bytes.length == 4 ? InetAddress.getByAddress(bytes) : Inet6Address.getByAddress(null, bytes, -1),
                    prefixLength);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(bytes.length + " bytes are no IP address", e);
        }
    }

    /** Whether the two networks have an address in common. */
    public boolean overlaps(InterfaceAddress other) {
        byte[] own = address.getAddress();
        byte[] others = other.address.getAddress();
        int hostBits = 8 * own.length - Math.min(prefixLength, other.prefixLength);
        return own.length == others.length
                && new BigInteger(1, own).xor(new BigInteger(1, others)).bitLength() <= hostBits;
    }
}

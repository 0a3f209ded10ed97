package dev.fadewire.bridge.internal.relay;

import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import io.netty.util.NetUtil;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 or IPv6 address as the key of a table. {@link #read} overwrites it, so that a look-up allocates nothing; a table
 * keeps a {@link #copy}.
 */
final class IpAddress {
    private static final long IPV4_GROUPS = 0x0100_5e00_0000L;
    private static final long IPV6_GROUPS = 0x3333_0000_0000L;

    private boolean isIpv6;
    private long high;
    private long low;

    static IpAddress of(byte[] bytes) {
        return new IpAddress().read(ByteBuffer.wrap(bytes), 0, bytes.length == 16);
    }

    IpAddress read(ByteBuffer frame, int at, boolean asIpv6) {
        isIpv6 = asIpv6;
        high = asIpv6 ? frame.getLong(at) : 0;
        low = asIpv6 ? frame.getLong(at + Long.BYTES) : Integer.toUnsignedLong(frame.getInt(at));
        return this;
    }

    /** Reads the source or the destination of the IP packet in the view. */
    IpAddress read(ByteBuffer frame, NetworkView view, boolean ofSource) {
        int offset = view.isIpv6() ? (ofSource ? 8 : 24) : (ofSource ? 12 : 16);
        return read(frame, view.offset() + offset, view.isIpv6());
    }

    IpAddress copy() {
        return of(bytes());
    }

    byte[] bytes() {
        return (isIpv6
                        ? ByteBuffer.allocate(16).putLong(high).putLong(low)
                        : ByteBuffer.allocate(4).putInt((int) low))
                .array();
    }

    boolean isIpv6() {
        return isIpv6;
    }

    boolean isUnspecified() {
        return high == 0 && low == 0;
    }

    /** Whether it is a multicast address, or IPv4's broadcast address. */
    boolean isGroup() {
        return isIpv6 ? high >>> 56 == 0xff : low >>> 28 == 0xe || low == 0xffff_ffffL;
    }

    /** The MAC address of a group, by RFC 1112 and RFC 2464. */
    MacAddress groupMac() {
        if (isIpv6) {
            return new MacAddress(IPV6_GROUPS | (low & 0xffff_ffffL));
        }
        return low == 0xffff_ffffL ? MacAddress.BROADCAST : new MacAddress(IPV4_GROUPS | (low & 0x7f_ffff));
    }

    /** The solicited-node multicast address of an IPv6 address, by RFC 4291. */
    IpAddress solicitedNode() {
        IpAddress group = copy();
        group.high = 0xff02L << 48;
        group.low = 0x1_ff00_0000L | (low & 0xff_ffff);
        return group;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IpAddress address
                && address.low == low
                && address.high == high
                && address.isIpv6 == isIpv6;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(Bytes.mix(high, low));
    }

    @Override
    public String toString() {
        return NetUtil.bytesToIpAddress(bytes());
    }
}

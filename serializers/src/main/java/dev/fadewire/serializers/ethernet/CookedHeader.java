package dev.fadewire.serializers.ethernet;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The header of a capture on Linux's {@code any} interface.
 *
 * <pre>
 * v1: | direction (2) | device type (2) | address length (2) | address (8) | protocol (2) |
 * v2: | protocol (2) | 0 (2) | interface (4) | device type (2) | direction | address length | address (8) |
 * </pre>
 *
 * @param length 16 or 20 bytes
 * @param deviceType one of Linux's {@code ARPHRD_} numbers
 * @param source the sender, where its address has six bytes
 */
public record CookedHeader(int length, int deviceType, int protocol, Optional<MacAddress> source) {
    private static final int V1_BYTES = 16;
    private static final int V2_BYTES = 20;
    private static final int RADIOTAP_DEVICE = 803;
    private static final int NETLINK_DEVICE = 824;

    /** Reads the version that {@code linkType} names. */
    public static CookedHeader parse(int linkType, ByteBuffer frame) throws FormatException {
        ByteBuffer bytes = frame.slice();
        boolean v1 = linkType == LinkType.LINUX_COOKED;
        Bytes.require(bytes, v1 ? V1_BYTES : V2_BYTES, "a Linux cooked header");
        return v1
                ? new CookedHeader(V1_BYTES, Bytes.u16(bytes, 2), Bytes.u16(bytes, 14), address(bytes, 6))
                : new CookedHeader(V2_BYTES, Bytes.u16(bytes, 8), Bytes.u16(bytes, 0), address(bytes, 12));
    }

    /** Whether a radiotap header follows. */
    public boolean isRadiotap() {
        return deviceType == RADIOTAP_DEVICE;
    }

    public OptionalInt etherType() {
        boolean isEtherType = protocol >= EthernetFrame.LOWEST_ETHER_TYPE && deviceType != NETLINK_DEVICE;
        return isEtherType ? OptionalInt.of(protocol) : OptionalInt.empty();
    }

    private static Optional<MacAddress> address(ByteBuffer bytes, int at) {
        return Bytes.u8(bytes, at - 1) == MacAddress.BYTES
                ? Optional.of(new MacAddress(Bytes.u48(bytes, at)))
                : Optional.empty();
    }
}

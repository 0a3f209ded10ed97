package dev.fadewire.serializers.ethernet;

import dev.fadewire.serializers.internal.Bytes;

/**
 * An 802.1Q or 802.1ad tag.
 *
 * @param type the EtherType that announces it
 * @param control priority, drop eligibility and VLAN ID
 */
public record VlanTag(int type, int control) {
    public static final int BYTES = 4;
    public static final int CUSTOMER = 0x8100;
    public static final int SERVICE = 0x88a8;

    private static final int OLD_SERVICE = 0x9100;

    public VlanTag {
        if (!isAnnouncedBy(type)) {
            throw new IllegalArgumentException("0x" + Integer.toHexString(type) + " announces no VLAN tag");
        }
        Bytes.fit(control, 16, "a VLAN tag's control field");
    }

    public static boolean isAnnouncedBy(int etherType) {
        return etherType == CUSTOMER || etherType == SERVICE || etherType == OLD_SERVICE;
    }

    public int id() {
        return control & 0x0fff;
    }

    public int priority() {
        return control >> 13;
    }
}

package dev.fadewire.serializers.ethernet;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.Writable;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * An Ethernet II or 802.3 frame without its FCS.
 *
 * <pre>
 * | destination (6) | source (6) | VLAN tags (4 each) | type or length (2) | payload ...
 * </pre>
 *
 * @param typeOrLength an EtherType, or below 0x600 the length of an LLC payload
 * @param payload all that follows the header, with any padding
 */
public record EthernetFrame(
        MacAddress destination, MacAddress source, List<VlanTag> tags, int typeOrLength, ByteBuffer payload)
        implements Writable {
    public static final int HEADER_BYTES = 14;
    public static final int LONGEST_802_3_PAYLOAD = 1500;
    public static final int IPV4 = 0x0800;
    public static final int ARP = 0x0806;
    public static final int IPV6 = 0x86dd;

    static final int LOWEST_ETHER_TYPE = 0x0600;

    public EthernetFrame {
        Bytes.fit(typeOrLength, 16, "an EtherType");
        tags = List.copyOf(tags);
        payload = payload.slice();
    }

    public static EthernetFrame parse(ByteBuffer frame) throws FormatException {
        ByteBuffer bytes = frame.slice();
        Bytes.require(bytes, HEADER_BYTES, "an Ethernet header");
        return parse(
                new MacAddress(Bytes.u48(bytes, 0)),
                new MacAddress(Bytes.u48(bytes, 6)),
                Bytes.u16(bytes, 12),
                Bytes.from(bytes, HEADER_BYTES));
    }

    /** Reads a frame whose first 14 bytes are known from elsewhere; {@code firstType} may announce a VLAN tag. */
    public static EthernetFrame parse(MacAddress destination, MacAddress source, int firstType, ByteBuffer rest)
            throws FormatException {
        ByteBuffer bytes = rest.slice();
        List<VlanTag> tags = new ArrayList<>();
        int type = firstType;
        int at = 0;
        for (; VlanTag.isAnnouncedBy(type); at += VlanTag.BYTES) {
            Bytes.require(bytes, (long) at + VlanTag.BYTES, "a VLAN tag");
            tags.add(new VlanTag(type, Bytes.u16(bytes, at)));
            type = Bytes.u16(bytes, at + 2);
        }
        return new EthernetFrame(destination, source, tags, type, Bytes.from(bytes, at));
    }

    @Override
    public ByteBuffer payload() {
        return payload.duplicate();
    }

    /** The type of the payload, behind any tags. In an 802.3 frame it comes from the SNAP header, if there is one. */
    public OptionalInt etherType() {
        return typeOrLength >= LOWEST_ETHER_TYPE
                ? OptionalInt.of(typeOrLength)
                : Snap.find(payload).map(Snap::etherType).orElse(OptionalInt.empty());
    }

    @Override
    public int length() {
        return HEADER_BYTES + VlanTag.BYTES * tags.size() + payload.limit();
    }

    @Override
    public void writeTo(ByteBuffer out) {
        Bytes.put(out, MacAddress.BYTES, destination.bits());
        Bytes.put(out, MacAddress.BYTES, source.bits());
        for (VlanTag tag : tags) {
            Bytes.put(out, 2, tag.type());
            Bytes.put(out, 2, tag.control());
        }
        Bytes.put(out, 2, typeOrLength);
        Bytes.put(out, payload);
    }
}

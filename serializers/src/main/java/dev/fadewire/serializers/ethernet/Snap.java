package dev.fadewire.serializers.ethernet;

import dev.fadewire.serializers.Writable;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * An LLC header with the SNAP extension, and its payload.
 *
 * <pre>
 * | aa aa 03 | OUI (3) | protocol (2) | payload ...
 * </pre>
 */
public record Snap(int oui, int protocol, ByteBuffer payload) implements Writable {
    public static final int HEADER_BYTES = 8;
    public static final int RFC_1042 = 0x000000;
    public static final int BRIDGE_TUNNEL = 0x0000f8;

    private static final int LLC = 0xaaaa03;
    private static final int APPLETALK_ARP = 0x80f3;
    private static final int IPX = 0x8137;

    public Snap {
        Bytes.fit(oui, 24, "an OUI");
        Bytes.fit(protocol, 16, "a SNAP protocol");
        payload = payload.slice();
    }

    /** The header that stands for an EtherType. */
    public static Snap of(int etherType, ByteBuffer payload) {
        return new Snap(ouiFor(etherType), etherType, payload);
    }

    /** Parses a SNAP header, or returns nothing if the LLC header is of another kind. */
    public static Optional<Snap> find(ByteBuffer llc) {
        ByteBuffer bytes = llc.slice();
        return bytes.limit() >= HEADER_BYTES && Bytes.u24(bytes, 0) == LLC
                ? Optional.of(new Snap(Bytes.u24(bytes, 3), Bytes.u16(bytes, 6), Bytes.from(bytes, HEADER_BYTES)))
                : Optional.empty();
    }

    /** Writes the header that stands for an EtherType, without a payload. */
    public static void writeHeader(ByteBuffer out, int etherType) {
        writeHeader(out, ouiFor(etherType), etherType);
    }

    @Override
    public ByteBuffer payload() {
        return payload.duplicate();
    }

    /** The protocol, where the OUI says that it is an EtherType. */
    public OptionalInt etherType() {
        return oui == RFC_1042 || oui == BRIDGE_TUNNEL ? OptionalInt.of(protocol) : OptionalInt.empty();
    }

    /** Whether a bridge turns this into an Ethernet II frame, and does not leave it in an 802.3 frame. */
    public boolean standsForEthernetII() {
        return oui == BRIDGE_TUNNEL || oui == ouiFor(protocol);
    }

    @Override
    public int length() {
        return HEADER_BYTES + payload.limit();
    }

    @Override
    public void writeTo(ByteBuffer out) {
        writeHeader(out, oui, protocol);
        Bytes.put(out, payload);
    }

    private static void writeHeader(ByteBuffer out, int oui, int protocol) {
        Bytes.put(out, 3, LLC);
        Bytes.put(out, 3, oui);
        Bytes.put(out, 2, protocol);
    }

    /**
     * AppleTalk ARP and IPX use both Ethernet II and RFC 1042 on the wire, so 802.1H gives their Ethernet II form its
     * own OUI.
     */
    private static int ouiFor(int etherType) {
        return etherType == APPLETALK_ARP || etherType == IPX ? BRIDGE_TUNNEL : RFC_1042;
    }
}

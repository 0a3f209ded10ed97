package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Converts one kind of frame to an 802.11 MPDU. {@code originalLength} is always the length before truncation by a snap
 * length.
 */
public sealed interface Framing permits EthernetFraming, PayloadFraming, RadioFraming {
    /** The EtherType of a payload that has none of its own. */
    int LOCAL_EXPERIMENTAL_TYPE = 0x88b5;

    /** Returns the framing for a packet's link type. It may refer to the packet's bytes. */
    static Framing of(Packet packet) throws FormatException {
        ByteBuffer frame = packet.frame();
        if (packet.linkType() == LinkType.ETHERNET) {
            Bytes.require(frame, EthernetFrame.HEADER_BYTES, "an Ethernet frame");
            return EthernetFraming.INSTANCE;
        }
        Optional<RadioFrame> radio = RadioFrame.find(packet.linkType(), frame, packet.originalLength());
        return radio.isPresent() ? new RadioFraming(radio.get(), packet) : PayloadFraming.of(packet.linkType(), frame);
    }

    /** Like {@link #of}, but treats a malformed packet as an opaque payload. */
    static Framing ofAnyBytes(Packet packet) {
        try {
            return of(packet);
        } catch (FormatException e) {
            return opaque();
        }
    }

    static Framing opaque() {
        return PayloadFraming.OPAQUE;
    }

    /** Returns the transmit parameters from the frame's own radio header. */
    default TxVector txVector() {
        return TxVector.NONE;
    }

    /** Returns the number of leading bytes that are metadata, such as a radiotap header. */
    default int metadataBytes() {
        return 0;
    }

    /** Points the view at the packet that the frame carries. */
    NetworkView network(ByteBuffer frame, NetworkView view);

    /** What a MAC needs to know of it. */
    MacHeader header(ByteBuffer frame);

    /** Returns the source or the final destination address, or {@link MacHeader#NO_ADDRESS}. */
    long address(ByteBuffer frame, boolean ofSource);

    /** Returns the length of the MPDU, including its header and FCS. */
    int mpduBytes(ByteBuffer frame, int originalLength);

    /** Writes as much of the MPDU as was captured, and its FCS only if the frame brought one. */
    void writeMpdu(ByteBuffer frame, int originalLength, DataHeaders headers, ByteBuffer out);

    void map(ByteBuffer frame, int originalLength, ByteMap map);
}

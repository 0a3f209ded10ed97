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

/** How one kind of frame goes on the air. Each method takes the frame's bytes and its length before any snap length. */
public sealed interface Framing permits EthernetFraming, PayloadFraming, RadioFraming {
    /** The EtherType of a payload that has none of its own. */
    int LOCAL_EXPERIMENTAL_TYPE = 0x88b5;

    /** The framing of a packet, which views its bytes. */
    static Framing of(Packet packet) throws FormatException {
        ByteBuffer frame = packet.frame();
        if (packet.linkType() == LinkType.ETHERNET) {
            Bytes.require(frame, EthernetFrame.HEADER_BYTES, "an Ethernet frame");
            return EthernetFraming.INSTANCE;
        }
        Optional<RadioFrame> radio = RadioFrame.find(packet.linkType(), frame, packet.originalLength());
        return radio.isPresent() ? new RadioFraming(radio.get(), packet) : PayloadFraming.of(packet.linkType(), frame);
    }

    /** For a packet that is to be carried whatever it holds. */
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

    /** What the frame's own radio header says. */
    default TxVector hints() {
        return TxVector.NONE;
    }

    /** How many bytes at the start describe the frame and are no part of it. */
    default int metadataBytes() {
        return 0;
    }

    /** Points the view at the packet that the frame carries. */
    NetworkView network(ByteBuffer frame, NetworkView view);

    /** What a MAC needs to know of it. */
    MacHeader header(ByteBuffer frame);

    /** The MAC address that it comes from or is finally for, or {@link MacHeader#NOBODY}. */
    long address(ByteBuffer frame, boolean ofSource);

    /** With header and FCS. */
    int mpduBytes(ByteBuffer frame, int originalLength);

    /** Writes as much of the MPDU as was captured, and its FCS only if the frame brought one. */
    void writeMpdu(ByteBuffer frame, int originalLength, DataHeaders headers, ByteBuffer out);

    void map(ByteBuffer frame, int originalLength, ByteMap map);
}

package dev.fadewire.emulator.internal.frame;

import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;

/** What the engine needs to know of a frame. Its bytes, if it has any, stay with the driver. */
public interface Frame {
    /** What an MPDU adds to an IP packet: its header, LLC/SNAP and the FCS. */
    int MPDU_OVERHEAD = 36;

    /** Its length as captured, without any radio header. */
    int bytes();

    /** Its length as an 802.11 frame, with header and FCS. */
    int mpduBytes();

    /** Its IP packet, valid until the next call on any frame. */
    default NetworkView network() {
        return new NetworkView().wrap(Bytes.NONE, 0, 0);
    }

    /** The same for all frames of one flow. */
    default long flowHash() {
        return network().flowHash();
    }

    /** Its MAC header. Unless the frame is raw 802.11, only the addresses are meaningful. */
    default MacHeader header() {
        return MacHeader.UNREADABLE;
    }

    /** Its source address or its final destination address, or {@link MacHeader#NO_ADDRESS}. */
    default long address(boolean ofSource) {
        return ofSource ? header().transmitter() : header().receiver();
    }

    /** Whether it is an 802.11 frame already, from a station that brings its own MAC. */
    default boolean isRaw() {
        return false;
    }

    default TxVector txVector() {
        return TxVector.NONE;
    }
}

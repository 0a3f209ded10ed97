package dev.fadewire.emulator.internal.channel;

import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.NetworkView;

/** What the engine needs to know of a frame. Its bytes, if it has any, stay with the driver. */
public interface Frame {
    /** Its length as captured, without any radio header. */
    int bytes();

    /** Its length as an 802.11 frame, with header and FCS. */
    int mpduBytes();

    /** Its IP packet, valid until the next call on any frame. */
    default NetworkView network() {
        return new NetworkView().wrap(Bytes.NONE, 0, 0);
    }

    default RadioHints hints() {
        return RadioHints.NONE;
    }
}

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.phy.PhyRate;
import org.jspecify.annotations.Nullable;

/** What the engine needs to know of a frame. Its bytes, if it has any, stay with the driver. */
public interface Frame {
    /** Its length as captured, without any radio header. */
    int bytes();

    /** Its length as an 802.11 frame, with header and FCS. */
    int mpduBytes();

    /** The rate that the frame itself asks for. */
    default @Nullable PhyRate phyRate() {
        return null;
    }

    default boolean shortPreamble() {
        return false;
    }
}

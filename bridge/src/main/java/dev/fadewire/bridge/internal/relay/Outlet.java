package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.emulator.internal.link.Counters;

/** Where a link puts the frames that it delivers. */
public interface Outlet {
    /** In place of a link type: takes frames as they are. */
    int ANY_LINK_TYPE = -1;

    /** The kind of frame that it takes; the link converts others. */
    int linkType();

    /** Whether it takes super-frames and unfinished checksums. */
    default boolean takesOffload() {
        return false;
    }

    /** Hears that others have begun or ceased to occupy shared air, if it takes 802.11 frames. */
    default void sense(boolean isBusy, long timeNanos) {}

    /** Whether each packet's note must be its {@link Reception}. */
    default boolean wantsReception() {
        return false;
    }

    /**
     * Sends a packet on, without blocking. An outlet that batches may retain it until the driver's turn ends.
     *
     * @param dueNanos when the engine delivered it
     * @param origin where to count a failure that shows only after this has returned
     * @return false if it could not be sent
     */
    boolean send(Packet packet, long dueNanos, Counters origin);
}

package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.emulator.internal.queue.Counters;

/** Where a link puts the frames that it delivers. */
public interface FrameSink {
    /** In place of a link type: takes frames as they are. */
    int ANY_LINK_TYPE = -1;

    /** Who gets its frames, and so how much harm one does that nobody sent. */
    enum Beyond {
        /** Network stacks, which ignore a frame of a type that they do not know. */
        HOSTS,
        /** A program, which may take any frame for data. */
        PROGRAM,
        /** A simulator or a file, which must get only what was sent. */
        RECORD
    }

    default Beyond beyond() {
        return Beyond.RECORD;
    }

    /** The kind of frame that it takes; the link converts others. */
    int linkType();

    /** What messages call it. */
    default String describe() {
        return "the far end";
    }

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
     * @return false if it could not be sent; the outlet itself tells the user why
     */
    boolean send(Packet packet, long dueNanos, Counters origin);
}

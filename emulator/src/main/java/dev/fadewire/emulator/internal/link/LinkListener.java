package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Transmission;

/**
 * Hears what a link does, in the order of time. Each frame ends in exactly one call of {@link #delivered} or {@link
 * #lost}. A listener must not offer frames to the link that is calling it.
 */
public interface LinkListener<F> {
    /**
     * A frame goes on the air, and its fate is known.
     *
     * @param arrives whether it will be delivered, intact or not
     */
    default void transmitted(Direction direction, F frame, Transmission transmission, boolean arrives) {}

    /** A second frame like this one, which is to have a fate of its own. */
    default F duplicate(F frame) {
        return frame;
    }

    default void delivered(Direction direction, F frame, long timeNanos) {}

    default void lost(Direction direction, F frame, Loss reason) {}
}

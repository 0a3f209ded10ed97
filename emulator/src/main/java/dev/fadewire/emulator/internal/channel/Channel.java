package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;

/** One direction's channel, with its state. Frames come in the order of their start. */
public interface Channel {
    /** Says what this frame is exposed to. A channel with a PHY of its own first sets the frame's bits and airtime. */
    void carry(Transmission transmission);

    /** Moves the two ends, and says whether that matters to this channel. */
    default boolean setDistance(double metres) {
        return false;
    }

    /** Goes on from the state of the channel that it replaces, where that is of its kind. */
    default void takeOver(Channel former) {}

    /** An independent channel in the same state. One without state may return itself. */
    default Channel copy() {
        return this;
    }

    /** Keeps the present state, and draws the future from another stream. */
    default void reseed(RandomStream random) {}
}

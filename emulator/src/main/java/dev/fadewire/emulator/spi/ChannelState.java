package dev.fadewire.emulator.spi;

import java.util.random.RandomGenerator;

/**
 * The state of one running channel. Only one thread uses it at a time.
 *
 * <p>A seed repeats a run only if all chance comes from the generator that each call is given, and all time from the frame.
 * The generator must not be kept, because {@code fadewire estimate} gives each copy of a channel a different one.
 */
public interface ChannelState {
    /** Applies the channel to a frame, by calling the frame's methods. Frames come in the order in which they start. */
    void carry(FrameOnAir frame, RandomGenerator random);

    /** An independent channel in the same state. A channel that has no state may return itself. */
    ChannelState copy();

    /**
     * Draws again whatever was drawn ahead of time, such as the end of the present state. {@code fadewire estimate}
     * calls it on a copy, and converges faster if the copies diverge at once.
     */
    default void redraw(RandomGenerator random) {}

    /**
     * Goes on from the channel that this one replaces, when the option is changed during a run. Without it, the channel starts
     * afresh at each change, and so at each step of a ramp.
     *
     * @param former may be the state of any model
     */
    default void takeOver(ChannelState former, RandomGenerator random) {}
}

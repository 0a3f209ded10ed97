package dev.fadewire.emulator.spi;

/** A frame on its way through a channel. It is valid only during {@link ChannelState#carry}. Only Fadewire implements it. */
public interface FrameOnAir {
    /** When the frame starts, counted from the start of the run. */
    long startNanos();

    /** How long it is on the air. That is 0 on a link without a rate. */
    long durationNanos();

    /** How many bits it has: on a link those of the frame as captured, and on shared air those of the 802.11 frame. */
    int bits();

    /** Loses the whole frame with this probability. */
    void loseWith(double probability);

    /**
     * Gives each of the next {@code count} bits this probability of being wrong. The first call starts at the frame's
     * first bit.
     */
    void exposeBits(int count, double bitErrorRate);

    /** Names the model and its state, as in {@code gemodel, bad state}. A capture shows it on each frame that was lost. */
    void setLabel(String label);
}

package dev.fadewire.emulator.spi;

/** A frame on its way through a channel. It is valid only during {@link ChannelState#carry}. */
public interface FrameOnAir {
    /** When the frame starts, counted from the start of the run. */
    long startNanos();

    /** How long it is on the air. That is 0 on a link without a rate. */
    long durationNanos();

    /** How many bits it has. */
    int bits();

    /** Loses the whole frame with this probability. */
    void loseWith(double probability);

    /**
     * Gives each of the next {@code count} bits this probability of being wrong. The first call starts at the frame's
     * first bit.
     */
    void exposeBits(int count, double bitErrorRate);

    /** Names the model and its state, as in {@code gemodel, bad state}. A capture shows it on each frame that was lost. */
    void setState(String label);
}

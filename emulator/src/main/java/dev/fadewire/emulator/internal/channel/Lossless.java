package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.random.RandomGenerator;

/** The channel {@code none}, which does nothing to any frame. */
public enum Lossless implements ChannelModel, ChannelState {
    INSTANCE;

    @Override
    public ChannelState start(RandomGenerator random) {
        return this;
    }

    @Override
    public void carry(FrameOnAir frame, RandomGenerator random) {}

    @Override
    public ChannelState copy() {
        return this;
    }
}

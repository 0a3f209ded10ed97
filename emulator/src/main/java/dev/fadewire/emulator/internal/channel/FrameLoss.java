package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.random.RandomGenerator;

/** Loses whole frames, each with the same probability whatever its length. */
public record FrameLoss(double probability) implements ChannelModel, ChannelState {
    @Override
    public ChannelState start(RandomGenerator random) {
        return this;
    }

    @Override
    public void carry(FrameOnAir frame, RandomGenerator random) {
        frame.loseWith(probability);
        frame.setLabel("loss");
    }

    @Override
    public ChannelState copy() {
        return this;
    }
}

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.random.RandomGenerator;

/** Flips each bit with the same probability. */
public record ConstantBer(double ber) implements ChannelModel, ChannelState {
    @Override
    public ChannelState start(RandomGenerator random) {
        return this;
    }

    @Override
    public void carry(FrameOnAir frame, RandomGenerator random) {
        frame.exposeBits(frame.bits(), ber);
        frame.setLabel("ber");
    }

    @Override
    public ChannelState copy() {
        return this;
    }
}

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/** Loses whole frames, each with the same probability whatever its length. */
record FrameLoss(double probability) implements ChannelModel {
    static FrameLoss parse(Spec spec) {
        return new FrameLoss(spec.allow("p").require("p", Units::probability, "1%"));
    }

    @Override
    public Channel start(RandomStream random) {
        double hazard = Exposure.hazardOf(probability);
        return transmission -> {
            transmission.exposure().erase(hazard);
            transmission.blame(() -> "loss");
        };
    }
}

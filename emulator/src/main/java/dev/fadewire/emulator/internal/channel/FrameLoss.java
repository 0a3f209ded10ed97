package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/** Loses whole frames, each with the same probability whatever its length. */
record FrameLoss(double probability) implements ChannelModel {
    static ChannelModel parse(Spec spec) {
        Chance chance = new Chance(
                spec.allow("p", "correlation", BEFORE_RATE).require("p", Units::probability, "1%"),
                Chance.correlationOf(spec));
        return chance.correlation() == 0 ? new FrameLoss(chance.probability()) : FrameChain.correlated(chance);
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

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/** Flips each bit with the same probability. */
record ConstantBer(double ber) implements ChannelModel {
    static ConstantBer parse(Spec spec) {
        return new ConstantBer(spec.allow("p").require("p", Units::probability, "1e-5"));
    }

    @Override
    public Channel start(RandomStream random) {
        double hazard = Exposure.hazardOf(ber);
        return transmission -> {
            transmission.exposure().add(transmission.bits(), hazard);
            transmission.blame(() -> "ber");
        };
    }
}

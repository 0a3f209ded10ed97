package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import java.util.List;
import java.util.random.RandomGenerator;

/** A good and a bad state, each with a mean stay and a bit error rate (Ebert and Willig 1999). */
public record GilbertElliott(long goodNanos, long badNanos, double goodBer, double badBer) implements ChannelModel {

    @Override
    public ChannelState start(RandomGenerator random) {
        double badShare = badNanos / ((double) goodNanos + badNanos);
        List<ChainState> states = List.of(
                new ChainState("gilbert-elliott, bad state", badShare, badBer, 0, 1e9 / badNanos),
                new ChainState("gilbert-elliott, good state", 1 - badShare, goodBer, 1e9 / goodNanos, 0));
        return new MarkovChannel(BirthDeathChain.of(states), Double.NaN, random);
    }
}

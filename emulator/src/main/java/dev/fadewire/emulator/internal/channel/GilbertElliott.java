package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.List;

/** A good and a bad state, each with a mean stay and a bit error rate (Ebert and Willig 1999). */
record GilbertElliott(long goodNanos, long badNanos, double goodBer, double badBer) implements ChannelModel {
    static GilbertElliott parse(Spec spec) {
        spec.allow("good", "bad", "ber-good", "ber-bad");
        return new GilbertElliott(
                spec.require("good", Units::positiveNanos, "200ms"),
                spec.require("bad", Units::positiveNanos, "25ms"),
                spec.get("ber-good", Units::probability).orElse(0.0),
                spec.require("ber-bad", Units::probability, "1e-3"));
    }

    @Override
    public Channel start(RandomStream random) {
        double badShare = badNanos / ((double) goodNanos + badNanos);
        List<ChainState> states = List.of(
                new ChainState("gilbert-elliott, bad state", badShare, badBer, 0, 1e9 / badNanos),
                new ChainState("gilbert-elliott, good state", 1 - badShare, goodBer, 1e9 / goodNanos, 0));
        return new MarkovChannel(Chain.of(states), Double.NaN, random);
    }
}

package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Lossless;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.ChannelModel;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The channel and the BPA that a sender's frames meet on top of the medium's own errors, with a state for each receiver. */
final class PairChannels {
    private final Map<Integer, ErrorSampler> byReceiver = new HashMap<>();

    /** The receivers that have a channel of their own. */
    private final BitSet own = new BitSet(0);

    private final ErrorSampler withoutChannel;
    private ChannelModel channel;
    private Optional<BpaCurve> bpa;
    private RandomStream random;

    PairChannels(StationConfig config, RandomStream random) {
        this.random = random;
        channel = config.channel();
        bpa = config.bpa();
        withoutChannel = new ErrorSampler(Lossless.INSTANCE, Optional.empty(), random);
    }

    PairChannels(PairChannels original) {
        original.byReceiver.forEach((receiver, sampler) -> byReceiver.put(receiver, sampler.copy()));
        withoutChannel = original.withoutChannel.copy();
        own.or(original.own);
        channel = original.channel;
        bpa = original.bpa;
        random = original.random;
    }

    void decide(int receiver, Transmission reception) {
        if (Lossless.INSTANCE.equals(channel) && bpa.isEmpty() && !own.get(receiver)) {
            withoutChannel.decide(reception);
        } else {
            byReceiver
                    .computeIfAbsent(receiver, station -> new ErrorSampler(channel, bpa, random.numbered(station)))
                    .decide(reception);
        }
    }

    void setOwn(int receiver, ChannelModel model, Optional<BpaCurve> curve) {
        own.set(receiver);
        byReceiver.put(receiver, new ErrorSampler(model, curve, random.numbered(receiver)));
    }

    /** A model that equals the present one goes on as it is. */
    void changeChannel(ChannelModel model) {
        if (!model.equals(channel)) {
            channel = model;
            shared().forEach(sampler -> sampler.changeChannel(channel));
        }
    }

    void changeBpa(Optional<BpaCurve> curve) {
        if (!curve.equals(bpa)) {
            bpa = curve;
            shared().forEach(sampler -> sampler.changeBpa(bpa));
        }
    }

    void reseed(RandomStream newRandom) {
        random = newRandom;
        withoutChannel.reseed(random);
        byReceiver.forEach((receiver, sampler) -> sampler.reseed(random.numbered(receiver)));
    }

    private Stream<ErrorSampler> shared() {
        return byReceiver.entrySet().stream()
                .filter(pair -> !own.get(pair.getKey()))
                .map(Map.Entry::getValue);
    }
}

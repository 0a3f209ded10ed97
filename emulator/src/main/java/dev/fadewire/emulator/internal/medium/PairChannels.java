package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Lossless;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.ChannelModel;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The channel and the BPA that a sender's frames meet on top of the medium's own errors, with a state for each receiver. */
final class PairChannels {
    private final Map<Integer, ErrorSampler> byReceiver = new HashMap<>();
    private final ErrorSampler plain;
    private ChannelModel channel;
    private Optional<BpaCurve> bpa;
    private RandomStream random;

    PairChannels(StationConfig options, RandomStream random) {
        this.random = random;
        channel = options.channel();
        bpa = options.bpa();
        plain = new ErrorSampler(Lossless.INSTANCE, Optional.empty(), random);
    }

    PairChannels(PairChannels original) {
        original.byReceiver.forEach((receiver, judge) -> byReceiver.put(receiver, judge.copy()));
        plain = original.plain.copy();
        channel = original.channel;
        bpa = original.bpa;
        random = original.random;
    }

    void decide(int receiver, Transmission reception) {
        if (Lossless.INSTANCE.equals(channel) && bpa.isEmpty()) {
            plain.decide(reception);
        } else {
            byReceiver
                    .computeIfAbsent(receiver, station -> new ErrorSampler(channel, bpa, random.numbered(station)))
                    .decide(reception);
        }
    }

    void change(StationConfig options) {
        if (!options.channel().equals(channel)) {
            channel = options.channel();
            byReceiver.values().forEach(judge -> judge.changeChannel(channel));
        }
        if (!options.bpa().equals(bpa)) {
            bpa = options.bpa();
            byReceiver.values().forEach(judge -> judge.changeBpa(bpa));
        }
    }

    void reseed(RandomStream newRandom) {
        random = newRandom;
        plain.reseed(random);
        byReceiver.forEach((receiver, judge) -> judge.reseed(random.numbered(receiver)));
    }
}

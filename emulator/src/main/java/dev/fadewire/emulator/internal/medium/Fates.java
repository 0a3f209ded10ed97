package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Bpa;
import dev.fadewire.emulator.internal.channel.ChannelModel;
import dev.fadewire.emulator.internal.channel.ChannelModels;
import dev.fadewire.emulator.internal.channel.Judge;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The channel and the BPA that a sender's frames meet on top of the medium's own errors, with a state for each receiver. */
final class Fates {
    private final Map<Integer, Judge> byReceiver = new HashMap<>();
    private final Judge plain;
    private ChannelModel channel;
    private Optional<Bpa> bpa;
    private RandomStream random;

    Fates(StationOptions options, RandomStream random) {
        this.random = random;
        channel = options.channel();
        bpa = options.bpa();
        plain = new Judge(ChannelModels.NONE, Optional.empty(), random);
    }

    Fates(Fates original) {
        original.byReceiver.forEach((receiver, judge) -> byReceiver.put(receiver, judge.copy()));
        plain = original.plain.copy();
        channel = original.channel;
        bpa = original.bpa;
        random = original.random;
    }

    void decide(int receiver, Transmission reception) {
        if (ChannelModels.NONE.equals(channel) && bpa.isEmpty()) {
            plain.decide(reception);
        } else {
            byReceiver
                    .computeIfAbsent(receiver, station -> new Judge(channel, bpa, random.numbered(station)))
                    .decide(reception);
        }
    }

    void change(StationOptions options) {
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

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.SizedFrame;
import dev.fadewire.emulator.internal.options.BpaParser;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.stream.IntStream;

/** Sends frames through one {@link ErrorSampler}, at the times that a test chooses. */
final class ChannelRig {
    private final ErrorSampler sampler;
    private final Transmission transmission = new Transmission();

    ChannelRig(String channel) {
        this(channel, "none");
    }

    ChannelRig(String channel, String bpa) {
        this(channel, bpa, 1);
    }

    ChannelRig(String channel, String bpa, long seed) {
        sampler = new ErrorSampler(ChannelProviders.parse(channel), BpaParser.parse(bpa), RandomStream.of(seed));
    }

    Transmission send(long startNanos, int bytes, long bitsPerSecond) {
        long durationNanos = bitsPerSecond == 0 ? 0 : 8_000_000_000L * bytes / bitsPerSecond;
        transmission.begin(new SizedFrame(0, bytes), startNanos, durationNanos, bitsPerSecond);
        sampler.decide(transmission);
        return transmission;
    }

    boolean loses(long startNanos, int bytes, long bitsPerSecond) {
        return send(startNanos, bytes, bitsPerSecond).fate() != Fate.INTACT;
    }

    long losses(int frames, long gapNanos, int bytes, long bitsPerSecond) {
        return IntStream.range(0, frames)
                .filter(i -> loses(i * gapNanos, bytes, bitsPerSecond))
                .count();
    }
}

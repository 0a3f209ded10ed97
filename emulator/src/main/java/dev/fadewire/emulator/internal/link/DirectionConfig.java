package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.queue.QueueConfig;
import dev.fadewire.emulator.internal.queue.Rate;
import dev.fadewire.emulator.internal.queue.RateTrace;
import dev.fadewire.emulator.spi.ChannelModel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The options of a {@link LinkDirection}, apart from those of its queue. */
public record DirectionConfig(Rate rate, @Nullable RateTrace trace, ChannelModel channel, Optional<BpaCurve> bpa) {
    /** A lower bound on the latency of frames of at least this length, in a direction that has this queue. */
    public long leastLatencyNanos(QueueConfig queue, int shortestBytes) {
        long airtimeNanos = channel instanceof WifiLink wifi ? wifi.leastAirtimeNanos() : 0;
        return queue.filter() != null
                ? 0
                : Math.max(rate.leastNanosFor(shortestBytes), airtimeNanos) + queue.leastDelayNanos();
    }
}

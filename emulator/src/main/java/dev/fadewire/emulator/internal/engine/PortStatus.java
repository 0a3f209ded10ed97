package dev.fadewire.emulator.internal.engine;

import dev.fadewire.emulator.internal.channel.FadeSnapshot;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.PortQueue;
import dev.fadewire.emulator.internal.space.Position;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of one port's counters, queue and channel.
 *
 * @param queued the frames that wait for the transmitter
 * @param channelState the channel's state for the latest frame; empty before the first, and without a channel
 * @param lossProbability the probability that the channel gave for losing that frame
 * @param snrDb NaN where the channel has none
 * @param fade the one that that frame met; null without fading in time
 * @param station null unless the port is on shared air
 */
public record PortStatus(
        Counters counters,
        int queued,
        String channelState,
        double lossProbability,
        double snrDb,
        @Nullable FadeSnapshot fade,
        @Nullable OfStation station) {

    /**
     * What only a station has.
     *
     * @param mbit the rate of its latest unicast frame
     * @param receiversDbm the stations that receive it best, each with the signal there
     */
    public record OfStation(Position position, double mbit, Map<String, Double> receiversDbm) {}

    static PortStatus of(PortQueue<?> queue, Transmission latest, @Nullable OfStation station) {
        return new PortStatus(
                queue.counters().copy(),
                queue.queued(),
                latest.channelState(),
                latest.lossProbability(),
                latest.signalDbm() - latest.noiseDbm(),
                latest.fadeSnapshot(),
                station);
    }
}

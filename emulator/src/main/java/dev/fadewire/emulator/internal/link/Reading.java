package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.space.Position;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One port at one moment.
 *
 * @param queued frames that wait for the transmitter
 * @param channelState what the latest frame met; empty before the first, and without a channel
 * @param lossProbability the channel's, for that frame
 * @param snrDb NaN where the channel has none
 * @param place only on shared air
 */
public record Reading(
        Settings settings,
        Counters counters,
        int queued,
        String channelState,
        double lossProbability,
        double snrDb,
        @Nullable Place place) {
    /** The options that apply to it. */
    public List<Setting<?>> options() {
        return place == null ? Setting.OF_LINKS : Setting.ALL;
    }

    /**
     * Where a station is.
     *
     * @param mbit the rate of its latest frame for one station
     * @param hearers the stations that hear it best, each with the signal there in dBm
     */
    public record Place(Position position, double mbit, Map<String, Double> hearers) {}
}

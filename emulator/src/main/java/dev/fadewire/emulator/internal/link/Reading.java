package dev.fadewire.emulator.internal.link;

/**
 * One direction at one moment.
 *
 * @param queued frames that wait for the transmitter
 * @param channelState what the latest frame met; empty before the first, and without a channel
 * @param lossProbability the channel's, for that frame
 * @param snrDb NaN where the channel has none
 */
public record Reading(
        Settings settings, Counters counters, int queued, String channelState, double lossProbability, double snrDb) {}

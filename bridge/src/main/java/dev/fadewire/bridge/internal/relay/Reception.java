package dev.fadewire.bridge.internal.relay;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.phy.PhyRate;
import org.jspecify.annotations.Nullable;

/**
 * The receive metadata of a frame. A value that the channel does not model is NaN, or 0 for the rate.
 *
 * @param rate its 802.11 rate, if it had one
 * @param arrives false for a frame that a radio would not have passed on
 */
public record Reception(
        boolean arrives,
        boolean isDamaged,
        long durationNanos,
        long bitsPerSecond,
        @Nullable PhyRate rate,
        double hertz,
        double signalDbm,
        double noiseDbm) {
    static Reception of(Transmission transmission, boolean arrives) {
        return new Reception(
                arrives,
                transmission.fate() == Fate.DAMAGED,
                transmission.durationNanos(),
                transmission.bitsPerSecond(),
                transmission.rate(),
                transmission.hertz(),
                transmission.signalDbm(),
                transmission.noiseDbm());
    }
}

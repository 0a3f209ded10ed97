package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.phy.PhyConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Standard;
import org.jspecify.annotations.Nullable;

/**
 * What the keys of a station's {@code phy} say. A number that they leave out is NaN.
 *
 * @param standard null for the radio of {@code dot11g}
 * @param link what they make if they fix the SNR or the distance, as a channel does
 */
public record RadioOptions(
        PhyConfig phy,
        @Nullable Standard standard,
        @Nullable PhyRate rate,
        double hertz,
        double powerDbm,
        @Nullable WifiLink link) {}

package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.phy.PhyConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Propagation;
import dev.fadewire.emulator.spi.ChannelModel;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The options of a station's MAC and radio.
 *
 * @param pathLossesDb losses to other stations, by their numbers, in place of those of the propagation model
 * @param fixedLink a {@code wifi} or {@code dot11g} channel, which sets the signal at every other station in place of the geometry
 * @param channel any other channel, whose errors come on top of the radio's
 */
public record StationConfig(
        DcfConfig dcf,
        PhyRate rate,
        double powerDbm,
        double sensitivityDbm,
        double hertz,
        PhyConfig phy,
        Propagation propagation,
        Map<Integer, Double> pathLossesDb,
        @Nullable WifiLink fixedLink,
        ChannelModel channel,
        Optional<BpaCurve> bpa) {
    /** The frequency that captures show and that a speed's Doppler shift is of. */
    double carrierHertz() {
        return fixedLink != null && fixedLink.isDot11g() ? fixedLink.hertz() : hertz;
    }
}

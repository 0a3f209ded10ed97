package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Bpa;
import dev.fadewire.emulator.internal.channel.ChannelModel;
import dev.fadewire.emulator.internal.channel.ChannelModels;
import dev.fadewire.emulator.internal.channel.Dot11g;
import dev.fadewire.emulator.internal.link.Setting;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.mac.DcfOptions;
import dev.fadewire.emulator.internal.phy.PhyOptions;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.space.Propagation;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options of a station, taken out of their {@link Settings} once.
 *
 * @param setLink a {@code dot11g} channel, which sets the signal at every other station in place of the geometry
 * @param channel any other channel, which comes on top
 */
public record StationOptions(
        DcfOptions dcf,
        PhyRate rate,
        double powerDbm,
        double sensitivityDbm,
        double hertz,
        PhyOptions phy,
        Propagation propagation,
        Map<String, Double> pathLossesDb,
        @Nullable Dot11g setLink,
        ChannelModel channel,
        Optional<Bpa> bpa) {

    public static StationOptions of(Settings settings) {
        Dot11g set = settings.get(Setting.CHANNEL) instanceof Dot11g dot11g ? dot11g : null;
        return new StationOptions(
                settings.get(Setting.MAC).orElse(DcfOptions.USUAL),
                rateOf(settings).orElse(set == null ? PhyRate.OFDM_54 : set.rate()),
                set == null || settings.has(Setting.POWER) ? settings.get(Setting.POWER) : set.powerDbm(),
                settings.get(Setting.SENSITIVITY),
                settings.get(Setting.FREQUENCY),
                set == null || settings.has(Setting.PHY) ? settings.get(Setting.PHY) : set.phy(),
                settings.get(Setting.PROPAGATION),
                settings.get(Setting.PATH_LOSS),
                set,
                set == null ? settings.get(Setting.CHANNEL) : ChannelModels.NONE,
                settings.get(Setting.BPA));
    }

    /**
     * Refuses options that would have no effect, with or without shared air.
     *
     * @param whose the link or station, for the error; may be empty
     */
    public static void check(Settings settings, boolean isShared, Collection<String> stations, String whose) {
        for (Setting<?> setting : settings.given()) {
            String fault = isShared ? faultOnSharedAir(setting, settings, stations) : faultOnLink(setting, settings);
            if (!fault.isEmpty()) {
                throw new InputException(Stream.of(settings.placeOf(setting), whose, fault)
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining(": ")));
            }
        }
    }

    /** As in {@code b=70dB,c=95dB}, by names in lower case. */
    public static Map<String, Double> parsePathLosses(String text) {
        Spec spec = Spec.parse("path-loss:" + (text.equalsIgnoreCase("none") ? "" : text));
        return spec.keys().stream()
                .collect(Collectors.toUnmodifiableMap(
                        name -> name, name -> spec.require(name, Units::lossDecibels, "70dB")));
    }

    private static String faultOnLink(Setting<?> setting, Settings settings) {
        if (setting == Setting.MAC && settings.get(Setting.MAC).isPresent()) {
            return "a link that started without a MAC cannot get one. Give it mac dcf from the start.";
        }
        return Setting.OF_STATIONS.contains(setting)
                ? setting.key() + " is for stations that share the air. Add --mac dcf, or leave it out."
                : "";
    }

    private static String faultOnSharedAir(Setting<?> setting, Settings settings, Collection<String> stations) {
        if (setting == Setting.MAC && settings.get(Setting.MAC).isEmpty()) {
            return "on shared air, every station has a MAC. Give mac dcf, or an endpoint for raw 802.11 frames.";
        }
        if (setting == Setting.TRACE && settings.get(Setting.TRACE).isPresent()) {
            return "on shared air the rate is the PHY's, and cannot follow a trace. Leave the trace out.";
        }
        if (setting == Setting.RATE
                && settings.get(Setting.RATE).bitsPerSecond() != 0
                && rateOf(settings).isEmpty()) {
            return "on shared air the rate is the PHY's, and 802.11g has no " + settings.text(Setting.RATE)
                    + ". Give 1, 2, 5.5, 11, 6, 9, 12, 18, 24, 36, 48 or 54mbit.";
        }
        return setting != Setting.PATH_LOSS
                ? ""
                : settings.get(Setting.PATH_LOSS).keySet().stream()
                        .filter(other ->
                                !stations.contains(other) && stations.stream().noneMatch(other::equalsIgnoreCase))
                        .map(other -> setting.key() + ": "
                                + Choices.unknown("station", other, stations).getMessage())
                        .findFirst()
                        .orElse("");
    }

    private static Optional<PhyRate> rateOf(Settings settings) {
        return PhyRate.ofMbit((double) settings.get(Setting.RATE).bitsPerSecond() / 1e6);
    }
}

package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Choices;
import java.util.Collection;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds options that do not fit the kind of port that they were given for. */
final class OptionConflicts {
    private OptionConflicts() {}

    /**
     * Refuses options that would have no effect, with or without shared air.
     *
     * @param errorPrefix the link or station, for the error; may be empty
     */
    static void check(Settings settings, boolean isShared, Collection<String> stations, String errorPrefix) {
        for (Setting<?> setting : settings.given()) {
            String conflict = isShared ? faultOnSharedAir(setting, settings, stations) : faultOnLink(setting, settings);
            if (!conflict.isEmpty()) {
                throw new InputException(joined(settings.placeOf(setting), errorPrefix, conflict));
            }
        }
    }

    /** The same for all options that are in force at a port, some of which must also fit each other. */
    static void checkWhole(Settings settings, boolean isShared, Collection<String> stations, String errorPrefix) {
        check(settings, isShared, stations, errorPrefix);
        if (isShared) {
            checkRadio(settings, errorPrefix);
        }
    }

    static void checkRadio(Settings settings, String errorPrefix) {
        try {
            new StationRadio(settings).check();
        } catch (InputException e) {
            String place = Stream.of(Setting.FREQUENCY, Setting.RATE, Setting.PHY)
                    .filter(settings::has)
                    .map(settings::placeOf)
                    .findFirst()
                    .orElse("");
            throw new InputException(joined(place, errorPrefix, String.valueOf(e.getMessage())));
        }
    }

    private static String joined(String... parts) {
        return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(": "));
    }

    private static String faultOnLink(Setting<?> setting, Settings settings) {
        if (setting == Setting.MAC && settings.get(Setting.MAC).isPresent()) {
            return "a link that started without a MAC cannot get one. Give it mac dcf from the start.";
        }
        if (setting == Setting.CHANNEL
                && settings.get(Setting.CHANNEL) instanceof WifiLink link
                && link.phy().fading() != null
                && link.phy().fading().followsStations()) {
            return "the ends of a link have no speed of their own. Give the fading a pace, as in doppler=11Hz or speed=1.4.";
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
        if (setting == Setting.RATE && settings.get(Setting.RATE).burstBytes() > 0) {
            return "on shared air the rate is the PHY's, and has no token bucket. Leave the burst out.";
        }
        if (setting == Setting.RATE
                && settings.get(Setting.RATE).bitsPerSecond() != 0
                && new StationRadio(settings).namedRate().isEmpty()) {
            return "on shared air the rate is the PHY's, and 802.11g has no " + settings.text(Setting.RATE)
                    + ". Give 1, 2, 5.5, 11, 6, 9, 12, 18, 24, 36, 48 or 54mbit, or a newer standard and its mcs in phy.";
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
}

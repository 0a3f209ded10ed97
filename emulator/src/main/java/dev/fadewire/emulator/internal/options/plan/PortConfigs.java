package dev.fadewire.emulator.internal.options.plan;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.channel.Dot11g;
import dev.fadewire.emulator.internal.channel.Lossless;
import dev.fadewire.emulator.internal.engine.PortConfig;
import dev.fadewire.emulator.internal.link.DirectionConfig;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.medium.StationConfig;
import dev.fadewire.emulator.internal.options.Outage;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.queue.QueueConfig;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Turns the settings of a plan's ports into the typed configuration that the engine takes. */
public final class PortConfigs {
    /** By their names in lower case. */
    private final Map<String, Integer> portNumbers = new HashMap<>();

    public PortConfigs(Plan plan) {
        for (int port = 0; port < plan.ports().size(); port++) {
            portNumbers.put(plan.ports().get(port).name().toLowerCase(Locale.ROOT), port);
        }
    }

    public PortConfig of(Settings settings) {
        return new PortConfig(
                queueOf(settings),
                new DirectionConfig(
                        settings.get(Setting.RATE),
                        settings.get(Setting.TRACE).orElse(null),
                        settings.get(Setting.CHANNEL),
                        settings.get(Setting.BPA)),
                stationOf(settings),
                settings.has(Setting.POSITION) ? settings.get(Setting.POSITION) : null,
                settings.get(Setting.SEED));
    }

    static DcfConfig dcfOf(Settings settings) {
        return settings.get(Setting.MAC).orElse(DcfConfig.DEFAULTS);
    }

    /** The option {@code rate} as a rate of the PHY, if it is one. */
    static Optional<PhyRate> phyRateOf(Settings settings) {
        return PhyRate.ofMbit((double) settings.get(Setting.RATE).bitsPerSecond() / 1e6);
    }

    /** The highest rate at which a station sends. */
    static PhyRate stationRateOf(Settings settings) {
        return phyRateOf(settings)
                .orElse(settings.get(Setting.CHANNEL) instanceof Dot11g link ? link.rate() : PhyRate.OFDM_54);
    }

    private static QueueConfig queueOf(Settings settings) {
        return new QueueConfig(
                settings.get(Setting.FILTER).orElse(null),
                settings.get(Setting.OUTAGE) != Outage.OFF,
                settings.get(Setting.DUPLICATE),
                settings.get(Setting.QUEUE),
                settings.get(Setting.AQM),
                settings.get(Setting.ECN),
                settings.get(Setting.CORRUPT),
                settings.get(Setting.DELIVER_DAMAGED),
                settings.get(Setting.DELAY),
                settings.get(Setting.JITTER),
                settings.get(Setting.REORDER),
                settings.get(Setting.SLOT).orElse(null));
    }

    private StationConfig stationOf(Settings settings) {
        Dot11g fixedLink = settings.get(Setting.CHANNEL) instanceof Dot11g dot11g ? dot11g : null;
        Map<Integer, Double> pathLossesDb = new HashMap<>();
        settings.get(Setting.PATH_LOSS)
                .forEach((name, lossDb) -> pathLossesDb.put(requireNonNull(portNumbers.get(name)), lossDb));
        return new StationConfig(
                dcfOf(settings),
                stationRateOf(settings),
                fixedLink == null || settings.has(Setting.POWER) ? settings.get(Setting.POWER) : fixedLink.powerDbm(),
                settings.get(Setting.SENSITIVITY),
                settings.get(Setting.FREQUENCY),
                fixedLink == null || settings.has(Setting.PHY) ? settings.get(Setting.PHY) : fixedLink.phy(),
                settings.get(Setting.PROPAGATION),
                pathLossesDb,
                fixedLink,
                fixedLink == null ? settings.get(Setting.CHANNEL) : Lossless.INSTANCE,
                settings.get(Setting.BPA));
    }
}

package dev.fadewire.emulator.internal.options.plan;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.channel.Lossless;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.engine.PortConfig;
import dev.fadewire.emulator.internal.link.DirectionConfig;
import dev.fadewire.emulator.internal.medium.StationConfig;
import dev.fadewire.emulator.internal.options.Outage;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.queue.QueueConfig;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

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
        StationRadio radio = new StationRadio(settings);
        Map<Integer, Double> pathLossesDb = new HashMap<>();
        settings.get(Setting.PATH_LOSS)
                .forEach((name, lossDb) -> pathLossesDb.put(requireNonNull(portNumbers.get(name)), lossDb));
        return new StationConfig(
                radio.dcf(),
                radio.rate(),
                radio.powerDbm(),
                settings.get(Setting.SENSITIVITY),
                radio.hertz(),
                radio.phy(),
                radio.propagation(),
                pathLossesDb,
                radio.fixedLink(),
                settings.get(Setting.CHANNEL) instanceof WifiLink ? Lossless.INSTANCE : settings.get(Setting.CHANNEL),
                settings.get(Setting.BPA));
    }
}

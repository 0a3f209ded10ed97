package dev.fadewire.emulator.internal.options.plan;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.options.RadioOptions;
import dev.fadewire.emulator.internal.options.RateParser;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.PhyConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Propagation;
import dev.fadewire.emulator.internal.phy.Standard;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A station's radio, from the options that have a say in it. From the strongest, they are an option of its own such as {@code
 * frequency}, the keys of {@code phy}, and those of a {@code wifi} or {@code dot11g} channel.
 */
record StationRadio(Settings settings) {
    /** Whether its signal fades over time, on a link or on shared air. */
    boolean fades() {
        return phy().fading() != null;
    }

    @Nullable
    WifiLink fixedLink() {
        return own().link() != null
                ? own().link()
                : settings.get(Setting.CHANNEL) instanceof WifiLink link ? link : null;
    }

    @Nullable
    Standard standard() {
        WifiLink link = fixedLink();
        return own().standard() != null || link == null ? own().standard() : link.standard();
    }

    PhyConfig phy() {
        WifiLink link = fixedLink();
        return link == null || settings.has(Setting.PHY) ? own().phy() : link.phy();
    }

    double hertz() {
        WifiLink link = fixedLink();
        Standard standard = standard();
        if (settings.has(Setting.FREQUENCY) || (standard == null && Double.isNaN(own().hertz()))) {
            return settings.get(Setting.FREQUENCY);
        }
        if (!Double.isNaN(own().hertz())) {
            return own().hertz();
        }
        return link != null && link.standard() == standard
                ? link.hertz()
                : requireNonNull(standard).usualHertz();
    }

    double powerDbm() {
        WifiLink link = fixedLink();
        if (settings.has(Setting.POWER) || (link == null && Double.isNaN(own().powerDbm()))) {
            return settings.get(Setting.POWER);
        }
        return Double.isNaN(own().powerDbm()) ? requireNonNull(link).powerDbm() : own().powerDbm();
    }

    /** The highest at which it sends. */
    PhyRate rate() {
        return namedRate()
                .or(() -> Optional.ofNullable(own().rate()))
                .or(() -> Optional.ofNullable(fixedLink()).map(WifiLink::rate))
                .orElse(PhyRate.OFDM_54)
                .in(Band.of(hertz()));
    }

    /** The option {@code rate} as a rate of 802.11g, if it is one. */
    Optional<PhyRate> namedRate() {
        return PhyRate.ofMbit((double) settings.get(Setting.RATE).bitsPerSecond() / 1e6);
    }

    DcfConfig dcf() {
        return settings.get(Setting.MAC).orElse(DcfConfig.DEFAULTS).in(Band.of(hertz()));
    }

    /**
     * Shadowing changes with the place by default only for a station that names a standard or fades in time, so that
     * version 1 scenarios keep their seeded results.
     */
    Propagation propagation() {
        Propagation given = settings.get(Setting.PROPAGATION);
        return standard() != null || fades() ? given.withChangingShadows() : given;
    }

    /** Refuses options that are each right, but do not go together. */
    void check() {
        Standard standard = Objects.requireNonNullElse(standard(), Standard.G);
        if (namedRate().isPresent()
                && !standard.namedRates().contains(namedRate().get())) {
            throw new InputException(
                    "on shared air the rate is the PHY's, and " + standard + " has no " + settings.text(Setting.RATE)
                            + (standard.format().hasMcsIndex()
                                    ? ". Leave the rate out, and give mcs beside the standard."
                                    : ". Use one of: " + RateParser.listed(standard) + "."));
        }
        RateParser.checkBand(standard, rate().widthMhz(), hertz());
    }

    private RadioOptions own() {
        return settings.get(Setting.PHY);
    }
}

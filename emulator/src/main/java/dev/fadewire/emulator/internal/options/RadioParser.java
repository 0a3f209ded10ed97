package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.phy.ErrorRateModel;
import dev.fadewire.emulator.internal.phy.Fading;
import dev.fadewire.emulator.internal.phy.PhyConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Propagation;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.spi.ChannelProvider;
import dev.fadewire.emulator.spi.Parameters;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the options of a radio and of its propagation model. */
final class RadioParser {
    static final double DEFAULT_CAPTURE_DB = 10;

    private static final List<String> PHY_KEYS = List.of("errors", "fading", "noise-figure", "capture");

    private static final Map<String, Fading> FADINGS = Map.of("none", Fading.NONE, "rayleigh", Fading.RAYLEIGH);

    private static final Map<String, ErrorRateModel> ERROR_MODELS =
            Map.of("union-bound", ErrorRateModel.UNION_BOUND, "nist", ErrorRateModel.NIST);

    private RadioParser() {}

    /** As in {@code errors=nist,capture=off}. */
    static PhyConfig phy(String text) {
        Spec spec = Spec.parse("phy:" + text).allow(PHY_KEYS.toArray(String[]::new));
        List<ChannelProvider.Key> keys = PHY_KEYS.stream()
                .map(name -> new ChannelProvider.Key(name, "", ""))
                .toList();
        double captureDb = spec.get(
                        "capture",
                        word -> word.equalsIgnoreCase("off") ? Double.POSITIVE_INFINITY : Units.decibels(word))
                .orElse(DEFAULT_CAPTURE_DB);
        return phy(new SpecParameters(spec, keys), captureDb);
    }

    /** Reads the radio's keys, with defaults for those that are missing. */
    static PhyConfig phy(Parameters keys, double captureDb) {
        return new PhyConfig(
                keys.value(
                        "errors", word -> Choices.pick("error model", word, ERROR_MODELS), ErrorRateModel.UNION_BOUND),
                keys.value("fading", word -> Choices.pick("fading", word, FADINGS), Fading.NONE),
                RadioMath.THERMAL_NOISE_DBM + keys.value("noise-figure", Units::decibels, 5.0),
                captureDb);
    }

    static PhyRate rate(String text) {
        List<String> known = Stream.of(PhyRate.values())
                .map(rate -> Decimals.plain(rate.mbit()))
                .toList();
        return PhyRate.ofMbit(Units.phyMbit(text))
                .orElseThrow(() -> new InputException(
                        "802.11g has no rate '" + text + "'. Use one of: " + String.join(", ", known) + "."));
    }

    /** A channel of the 2.4 GHz band, by its number or its frequency. */
    static double channelHertz(String text) {
        if (text.matches("\\d{1,2}")) {
            long number = Units.count(text, 1, 14);
            return number == 14 ? 2484e6 : 2407e6 + 5e6 * (double) number;
        }
        double hertz = Units.hertz(text);
        if (hertz < 2400e6 || hertz > 2500e6) {
            throw new InputException("802.11g has no channel at " + text + ". Give 1 to 14, or 2400MHz to 2500MHz.");
        }
        return hertz;
    }

    static Propagation propagation(String text) {
        Spec spec = Spec.parse(text);
        Map<String, Supplier<Double>> exponents = Map.of(
                "friis", () -> exponent(spec.allow("exponent", "step"), 2),
                "log-distance", () -> exponent(spec.allow("exponent", "shadowing", "step"), 3),
                "matrix", () -> exponent(spec.allow(), Double.POSITIVE_INFINITY));
        return new Propagation(
                Choices.pick("model", spec.name(), exponents).get(),
                Math.abs(spec.get("shadowing", Units::decibels).orElse(0.0)),
                spec.get("step", Units::metres).orElse(0.1));
    }

    /** As in {@code b=70dB,c=95dB}, by names in lower case. */
    static Map<String, Double> pathLosses(String text) {
        Spec spec = Spec.parse("path-loss:" + (text.equalsIgnoreCase("none") ? "" : text));
        return spec.keys().stream()
                .collect(Collectors.toUnmodifiableMap(
                        name -> name, name -> spec.require(name, Units::lossDecibels, "70dB")));
    }

    private static double exponent(Spec spec, double otherwise) {
        return spec.get("exponent", text -> Units.number(text, 1, 10)).orElse(otherwise);
    }
}

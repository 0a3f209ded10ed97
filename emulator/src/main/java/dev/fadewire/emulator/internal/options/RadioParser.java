package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.ErrorRateModel;
import dev.fadewire.emulator.internal.phy.PhyConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Propagation;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.internal.phy.Standard;
import dev.fadewire.emulator.internal.phy.SymbolFading;
import dev.fadewire.emulator.spi.ChannelProvider;
import dev.fadewire.emulator.spi.Parameters;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the options of a radio and of its propagation model. The channels and a station's {@code phy} share its keys. */
final class RadioParser {
    private static final double DEFAULT_CAPTURE_DB = 10;

    private static final List<ChannelProvider.Key> OF_ANY_RADIO = List.of(
            new ChannelProvider.Key("snr", "19dB", "the mean SNR at the receiver"),
            new ChannelProvider.Key("distance", "40m", "the distance, in place of snr"),
            new ChannelProvider.Key("fading", "rayleigh", "rayleigh, rician, nakagami or none; default none"),
            new ChannelProvider.Key("doppler", "11Hz", "how fast it fades; without this, rayleigh has no memory"),
            new ChannelProvider.Key("speed", "1.4", "the speed in m/s, in place of doppler"),
            new ChannelProvider.Key("k", "6dB", "rician's line of sight, over all other paths"),
            new ChannelProvider.Key("m", "2", "nakagami's shape, from 0.5"),
            new ChannelProvider.Key("power", "15dBm", "the transmit power; default 20dBm"),
            new ChannelProvider.Key("exponent", "3.5", "the path loss exponent; default 2"));

    static final List<ChannelProvider.Key> DOT11G_KEYS = keys(
            List.of(new ChannelProvider.Key("rate", "24", "the PHY rate in Mbit/s; default 54")),
            OF_ANY_RADIO,
            List.of(
                    new ChannelProvider.Key("errors", "nist", "nist, table or union-bound; default union-bound"),
                    new ChannelProvider.Key("frequency", "2437MHz", "the carrier; default 2412MHz"),
                    new ChannelProvider.Key("noise-figure", "7dB", "the receiver's noise figure; default 5dB")));

    static final List<ChannelProvider.Key> WIFI_KEYS = keys(
            List.of(
                    new ChannelProvider.Key("standard", "ac", "a, b, g, n, ac or ax"),
                    new ChannelProvider.Key("mcs", "7", "within one stream; default the highest"),
                    new ChannelProvider.Key("rate", "24", "in Mbit/s, for a, b and g; default the highest"),
                    new ChannelProvider.Key("width", "80", "in MHz; default 20"),
                    new ChannelProvider.Key("streams", "2", "the spatial streams; default 1"),
                    new ChannelProvider.Key("gi", "400ns", "the guard interval; default 800ns"),
                    new ChannelProvider.Key("ldpc", "", "codes with LDPC, which needs about 2 dB less")),
            OF_ANY_RADIO,
            List.of(
                    new ChannelProvider.Key("errors", "nist", "table, nist or union-bound; default table"),
                    new ChannelProvider.Key("frequency", "5500MHz", "default 2412MHz for b and g, and else 5180MHz"),
                    new ChannelProvider.Key("noise-figure", "5dB", "the receiver's noise figure; default 7dB")));

    private static final List<ChannelProvider.Key> PHY_KEYS =
            keys(WIFI_KEYS, List.of(new ChannelProvider.Key("capture", "10dB", "")), List.of());

    private static final Map<String, ErrorRateModel> ERROR_MODELS = Map.of(
            "union-bound", ErrorRateModel.UNION_BOUND, "nist", ErrorRateModel.NIST, "table", ErrorRateModel.TABLE);

    private RadioParser() {}

    static WifiLink dot11g(Parameters keys) {
        return linkOf(null, keys, DEFAULT_CAPTURE_DB);
    }

    static WifiLink wifi(Parameters keys) {
        return linkOf(keys.value("standard", RateParser::standard), keys, DEFAULT_CAPTURE_DB);
    }

    /** As in {@code standard=ac,mcs=7,capture=off}. */
    static RadioOptions phy(String text) {
        Spec spec = Spec.parse("phy:" + text)
                .allow(PHY_KEYS.stream().map(ChannelProvider.Key::name).toArray(String[]::new));
        Parameters keys = new SpecParameters(spec, PHY_KEYS);
        double captureDb = keys.value(
                "capture",
                word -> word.equalsIgnoreCase("off") ? Double.POSITIVE_INFINITY : Units.decibels(word),
                DEFAULT_CAPTURE_DB);
        Standard standard = spec.get("standard", RateParser::standard).orElse(null);
        if (standard == null) {
            Stream.of("mcs", "width", "streams", "gi", "ldpc")
                    .filter(keys::has)
                    .findFirst()
                    .ifPresent(key -> {
                        throw new InputException(key + " needs a standard. Add one, as in standard=ac.");
                    });
        }
        boolean fixesSignal = keys.has("snr") || keys.has("distance");
        if (keys.has("exponent") && !fixesSignal) {
            throw new InputException(
                    "exponent goes with distance. Between positions, give it to the option propagation.");
        }
        return new RadioOptions(
                phyOf(standard, keys, captureDb),
                standard,
                standard != null || keys.has("rate") ? rateOf(standard, keys) : null,
                keys.value("frequency", RateParser::channelHertz, Double.NaN),
                keys.value("power", Units::dbm, Double.NaN),
                fixesSignal ? linkOf(standard, keys, captureDb) : null);
    }

    private static WifiLink linkOf(@Nullable Standard standard, Parameters keys, double captureDb) {
        PhyRate rate = rateOf(standard, keys);
        PhyConfig phy = phyOf(standard, keys, captureDb);
        double hertz = hertzOf(standard, keys);
        double powerDbm = keys.value("power", Units::dbm, 20.0);
        double exponent = keys.value("exponent", text -> Units.number(text, 1, 10), 2.0);
        keys.requireOneOf("snr", "distance");
        double pathLossDb = keys.has("distance")
                ? RadioMath.pathLossDb(keys.value("distance", Units::metres), hertz, exponent)
                : Double.NaN;
        double snrDb = keys.has("snr") ? keys.decibels("snr") : powerDbm - pathLossDb - phy.noiseDbm(rate.widthMhz());
        return new WifiLink(standard, rate, phy, snrDb, hertz, powerDbm, exponent, pathLossDb);
    }

    private static PhyRate rateOf(@Nullable Standard standard, Parameters keys) {
        if (standard == null) {
            return keys.value("rate", text -> RateParser.named(Standard.G, text), PhyRate.OFDM_54);
        }
        double hertz = hertzOf(standard, keys);
        PhyRate rate = RateParser.rate(standard, keys, Band.of(hertz));
        RateParser.checkBand(standard, rate.widthMhz(), hertz);
        return rate;
    }

    private static double hertzOf(@Nullable Standard standard, Parameters keys) {
        return standard == null
                ? keys.value(
                        "frequency",
                        text -> text.matches("\\d{1,2}") ? RateParser.channelHertz(text) : Units.hertz(text),
                        Standard.G.usualHertz())
                : keys.value("frequency", RateParser::channelHertz, standard.usualHertz());
    }

    /** A named standard has ns-3's defaults, and otherwise they are those of Cocorada 2008. */
    private static PhyConfig phyOf(@Nullable Standard standard, Parameters keys, double captureDb) {
        SymbolFading perSymbol = FadingParser.perSymbol(keys);
        boolean isNewer = standard != null && standard.format().hasMcsIndex();
        ErrorRateModel usual = standard != null && perSymbol == SymbolFading.NONE
                ? ErrorRateModel.TABLE
                : isNewer ? ErrorRateModel.NIST : ErrorRateModel.UNION_BOUND;
        ErrorRateModel errors = keys.value("errors", word -> Choices.pick("error model", word, ERROR_MODELS), usual);
        if (errors == ErrorRateModel.UNION_BOUND && isNewer) {
            throw new InputException("errors=union-bound has no formula for " + standard + ". Give table or nist.");
        }
        if (errors == ErrorRateModel.TABLE && perSymbol != SymbolFading.NONE) {
            throw new InputException(
                    "errors=table has no values for fading without a memory. Add doppler or speed, or give errors=nist.");
        }
        double noiseDbm = standard == null
                ? RadioMath.THERMAL_NOISE_DBM + keys.value("noise-figure", Units::decibels, 5.0)
                : RadioMath.STANDARD_NOISE_DBM + keys.value("noise-figure", Units::decibels, 7.0);
        return new PhyConfig(errors, perSymbol, FadingParser.inTime(keys), noiseDbm, captureDb);
    }

    private static List<ChannelProvider.Key> keys(
            List<ChannelProvider.Key> first, List<ChannelProvider.Key> second, List<ChannelProvider.Key> third) {
        return Stream.of(first, second, third).flatMap(List::stream).toList();
    }

    static Propagation propagation(String text) {
        Spec spec = Spec.parse(text);
        Map<String, Supplier<Double>> exponents = Map.of(
                "friis", () -> exponent(spec.allow("exponent", "step"), 2),
                "log-distance", () -> exponent(spec.allow("exponent", "shadowing", "decorrelation", "step"), 3),
                "matrix", () -> exponent(spec.allow(), Double.POSITIVE_INFINITY));
        return new Propagation(
                Choices.pick("model", spec.name(), exponents).get(),
                Math.abs(spec.get("shadowing", Units::decibels).orElse(0.0)),
                spec.get("decorrelation", Units::metres).orElse(Double.NaN),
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

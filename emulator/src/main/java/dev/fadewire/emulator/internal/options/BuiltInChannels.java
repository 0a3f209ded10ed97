package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.BeforeRate;
import dev.fadewire.emulator.internal.channel.ConstantBer;
import dev.fadewire.emulator.internal.channel.FrameLoss;
import dev.fadewire.emulator.internal.channel.GilbertElliott;
import dev.fadewire.emulator.internal.channel.Lossless;
import dev.fadewire.emulator.internal.channel.MarkovLoss;
import dev.fadewire.emulator.internal.channel.RayleighChain;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelProvider;
import dev.fadewire.emulator.spi.Parameters;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The channel models that Fadewire brings, with their keys. */
final class BuiltInChannels {
    /** The key that puts a loss or a jitter where netem has it. */
    static final String BEFORE_RATE = "before-rate";

    private static final int MAX_THRESHOLDS = 63;
    private static final ChannelProvider.Key BEFORE_RATE_KEY =
            key(BEFORE_RATE, "", "loses frames before the queue, as netem does");

    private record Provider(
            String name, String description, Function<Parameters, ChannelModel> factory, List<ChannelProvider.Key> keys)
            implements ChannelProvider {
        @Override
        public ChannelModel create(Parameters parameters) {
            ChannelModel model = factory.apply(parameters);
            return keys.contains(BEFORE_RATE_KEY) && parameters.flag(BEFORE_RATE) ? new BeforeRate(model) : model;
        }
    }

    static final List<ChannelProvider> ALL = List.of(
            new Provider("none", "Loses nothing.", keys -> Lossless.INSTANCE, List.of()),
            new Provider(
                    "loss",
                    "Loses whole frames at random.",
                    BuiltInChannels::loss,
                    List.of(
                            key("p", "1%", "the share of frames that is lost"),
                            key("correlation", "25%", "between consecutive losses; default 0"),
                            BEFORE_RATE_KEY)),
            new Provider(
                    "ber",
                    "Flips bits at random.",
                    keys -> new ConstantBer(keys.probability("p")),
                    List.of(key("p", "1e-5", "the bit error rate"))),
            new Provider(
                    "gemodel",
                    "netem's good and bad state, which may change with each frame.",
                    BuiltInChannels::gemodel,
                    List.of(
                            key("p", "1%", "the chance of going from good to bad"),
                            key("r", "30%", "the chance of going back; default 1 - p"),
                            key("loss-bad", "90%", "the loss in the bad state; default 100%"),
                            key("loss-good", "0.1%", "the loss in the good state; default 0"),
                            BEFORE_RATE_KEY)),
            new Provider(
                    "four-state",
                    "netem's four-state loss model. Each key is a probability.",
                    BuiltInChannels::fourStates,
                    List.of(
                            key("p13", "1%", "of starting a burst of losses"),
                            key("p31", "30%", "of ending the burst; default 1 - p13"),
                            key("p32", "10%", "of a delivery within a burst; default 0"),
                            key("p23", "50%", "of a loss after that delivery; default 100%"),
                            key("p14", "0.1%", "of an isolated loss; default 0"),
                            BEFORE_RATE_KEY)),
            new Provider(
                    "gilbert-elliott",
                    "Alternates in time between two bit error rates.",
                    BuiltInChannels::gilbertElliott,
                    List.of(
                            key("good", "200ms", "the mean time in the good state"),
                                    key("bad", "25ms", "the mean time in the bad state"),
                            key("ber-good", "1e-6", "the good state's bit error rate; default 0"),
                                    key("ber-bad", "1e-3", "the bad state's bit error rate"))),
            new Provider(
                    "rayleigh",
                    "Sends BPSK under Rayleigh fading, with a state for each range of SNR.",
                    BuiltInChannels::rayleigh,
                    List.of(
                            key("snr", "20.5dB", "the mean SNR"),
                            key("thresholds", "3dB/8dB/14dB", "the SNRs between the states"),
                            key("speed", "1.4", "how fast the receiver moves, in m/s"),
                            key("frequency", "2.4GHz", "the carrier; default 2.4GHz"),
                            key("doppler", "11.2Hz", "the Doppler frequency, in place of speed"))),
            new Provider(
                    "dot11g",
                    "Models the airtime and the bit errors of 802.11g.",
                    RadioParser::dot11g,
                    RadioParser.DOT11G_KEYS),
            new Provider(
                    "wifi",
                    "Models the airtime and the bit errors of 802.11a, b, g, n, ac or ax.",
                    RadioParser::wifi,
                    RadioParser.WIFI_KEYS));

    private BuiltInChannels() {}

    private static ChannelProvider.Key key(String name, String example, String meaning) {
        return new ChannelProvider.Key(name, example, meaning);
    }

    private static ChannelModel loss(Parameters keys) {
        Chance chance = new Chance(keys.probability("p"), probability(keys, "correlation", 0));
        return chance.correlation() == 0 ? new FrameLoss(chance.probability()) : MarkovLoss.correlated(chance);
    }

    private static ChannelModel gemodel(Parameters keys) {
        double p = keys.probability("p");
        return MarkovLoss.twoStates(
                p, probability(keys, "r", 1 - p), probability(keys, "loss-good", 0), probability(keys, "loss-bad", 1));
    }

    private static ChannelModel fourStates(Parameters keys) {
        double p13 = keys.probability("p13");
        double p31 = probability(keys, "p31", 1 - p13);
        double p32 = probability(keys, "p32", 0);
        double p23 = probability(keys, "p23", 1);
        double p14 = probability(keys, "p14", 0);
        if (Math.max(p13 + p14, p31 + p32) > 1 + 1e-12) {
            throw new InputException(
                    "the probabilities of leaving a state add up to over 100%. Lower p13 + p14, or p31 + p32.");
        }
        return MarkovLoss.fourStates(p13, p31, p32, p23, p14);
    }

    private static ChannelModel gilbertElliott(Parameters keys) {
        return new GilbertElliott(
                keys.value("good", Units::positiveNanos),
                keys.value("bad", Units::positiveNanos),
                probability(keys, "ber-good", 0),
                keys.probability("ber-bad"));
    }

    private static ChannelModel rayleigh(Parameters keys) {
        double snrDb = keys.decibels("snr");
        List<Double> thresholdsDb = keys.value("thresholds", BuiltInChannels::thresholds);
        keys.requireOneOf("speed", "doppler");
        double hertz = keys.value("frequency", Units::hertz, keys.has("speed") ? 2.4e9 : Double.NaN);
        double dopplerHertz = keys.has("speed")
                ? keys.value("speed", Units::metresPerSecond) * hertz / RadioMath.LIGHT_METRES_PER_SECOND
                : keys.value("doppler", Units::hertz);
        return new RayleighChain(snrDb, thresholdsDb, dopplerHertz, hertz);
    }

    private static double probability(Parameters keys, String key, double otherwise) {
        return keys.value(key, Units::probability, otherwise);
    }

    private static List<Double> thresholds(String text) {
        List<Double> levels = Stream.of(text.split("(?i)(?<=db)[\\s,;:/+]+|/", -1))
                .map(Units::decibels)
                .toList();
        if (levels.size() > MAX_THRESHOLDS) {
            throw new InputException("there are " + levels.size() + " levels. Give at most " + MAX_THRESHOLDS + ".");
        }
        for (int i = 1; i < levels.size(); i++) {
            if (levels.get(i) < levels.get(i - 1) + 0.001) {
                throw new InputException(
                        "'" + text + "' does not rise. List the thresholds from the lowest to the highest.");
            }
        }
        return levels;
    }
}

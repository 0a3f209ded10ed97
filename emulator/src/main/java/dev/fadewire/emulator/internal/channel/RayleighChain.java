package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.phy.Radio;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * BPSK under Rayleigh fading, as a chain with a state for each range of the SNR (Ebert and Willig 1999, section 2.2).
 *
 * @param hertz the carrier, or NaN if only the Doppler frequency was given
 */
record RayleighChain(double snrDb, List<Double> thresholdsDb, double dopplerHertz, double hertz)
        implements ChannelModel.OfSnr {
    private static final int MOST_THRESHOLDS = 63;
    private static final double USUAL_HERTZ = 2.4e9;

    static RayleighChain parse(Spec spec) {
        spec.allow("snr", "thresholds", "speed", "frequency", "doppler");
        double snrDb = spec.require("snr", Units::decibels, "20.5dB");
        List<Double> thresholdsDb = spec.require("thresholds", RayleighChain::thresholds, "3dB/8dB/14dB");
        spec.requireOneOf("speed", "1.4", "doppler", "11.2Hz");
        double hertz = spec.get("frequency", Units::hertz).orElse(spec.has("speed") ? USUAL_HERTZ : Double.NaN);
        double dopplerHertz = spec.get("speed", Units::metresPerSecond)
                .map(speed -> speed * hertz / Radio.LIGHT_METRES_PER_SECOND)
                .orElseGet(() -> spec.require("doppler", Units::hertz, "11.2Hz"));
        return new RayleighChain(snrDb, thresholdsDb, dopplerHertz, hertz);
    }

    @Override
    public Channel start(RandomStream random) {
        return new MarkovChannel(Chain.of(states()), hertz, random);
    }

    /** For a frame that is short beside the stays, and so meets one state. */
    @Override
    public ErrorRates errorRates(int bytes) {
        double ber = 0;
        double per = 0;
        for (ChainState state : states()) {
            ber += state.probability() * state.ber();
            per += state.probability() * ErrorRates.of(state.ber(), bytes).per();
        }
        return new ErrorRates(ber, Math.min(1, per));
    }

    /** From the deepest fade upwards. */
    List<ChainState> states() {
        List<ChainState> states = new ArrayList<>();
        for (int k = 0; k <= thresholdsDb.size(); k++) {
            double low = k == 0 ? 0 : Radio.linear(thresholdsDb.get(k - 1));
            double high = k == thresholdsDb.size() ? Double.POSITIVE_INFINITY : Radio.linear(thresholdsDb.get(k));
            states.add(state(k, low, high));
        }
        return states;
    }

    private ChainState state(int k, double low, double high) {
        double mean = Radio.linear(snrDb);
        // Shares of the time above `low`, which stay finite where that time itself underflows.
        double inside = -Math.expm1(-(high - low) / mean);
        double above = Math.exp(-(high - low) / mean);
        double probability = Math.exp(-low / mean) * inside;
        double ber = probability == 0 ? 0 : (errorsAbove(low) - errorsAbove(high)) / probability;
        return new ChainState(
                "rayleigh, state " + k + " of 0 to " + thresholdsDb.size(),
                probability,
                Math.max(0, Math.min(0.5, ber)),
                crossings(low) / inside,
                above == 0 ? 0 : crossings(high) * above / inside);
    }

    /** How often a second the SNR falls through a level, over the share of time that it spends above it. */
    private double crossings(double level) {
        return Math.sqrt(2 * Math.PI * level / Radio.linear(snrDb)) * dopplerHertz;
    }

    /** The probability that the SNR is above a level and the bit is wrong. */
    private double errorsAbove(double level) {
        double mean = Radio.linear(snrDb);
        double share = mean / (mean + 1);
        return Double.isInfinite(level)
                ? 0
                : Math.exp(-level / mean) * Radio.q(Math.sqrt(2 * level))
                        - Math.sqrt(share) * Radio.q(Math.sqrt(2 * level / share));
    }

    private static List<Double> thresholds(String text) {
        List<Double> levels = Stream.of(text.split("(?i)(?<=db)[\\s,;:/+]+|/", -1))
                .map(Units::decibels)
                .toList();
        if (levels.size() > MOST_THRESHOLDS) {
            throw new InputException("there are " + levels.size() + ". Give at most " + MOST_THRESHOLDS + ".");
        }
        for (int i = 1; i < levels.size(); i++) {
            if (levels.get(i) < levels.get(i - 1) + 0.001) {
                throw new InputException("'" + text + "' does not rise. List them from the lowest up.");
            }
        }
        return levels;
    }
}

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * BPSK under Rayleigh fading, as a chain with a state for each range of the SNR (Ebert and Willig 1999, section 2.2).
 *
 * @param hertz the carrier, or NaN if only the Doppler frequency was given
 */
public record RayleighChain(double snrDb, List<Double> thresholdsDb, double dopplerHertz, double hertz)
        implements ChannelModel {

    @Override
    public ChannelState start(RandomGenerator random) {
        return new MarkovChannel(BirthDeathChain.of(states()), hertz, random);
    }

    /** Assumes that a frame is much shorter than the time in a state, so that it meets only one state. */
    @Override
    public Optional<ErrorRates> errorRates(int bytes) {
        double ber = 0;
        double per = 0;
        for (ChainState state : states()) {
            ber += state.probability() * state.ber();
            per += state.probability() * ErrorRates.of(state.ber(), bytes).per();
        }
        return Optional.of(new ErrorRates(ber, Math.min(1, per)));
    }

    /** The states, from the lowest SNR to the highest. */
    List<ChainState> states() {
        List<ChainState> states = new ArrayList<>();
        for (int k = 0; k <= thresholdsDb.size(); k++) {
            double low = k == 0 ? 0 : RadioMath.linear(thresholdsDb.get(k - 1));
            double high = k == thresholdsDb.size() ? Double.POSITIVE_INFINITY : RadioMath.linear(thresholdsDb.get(k));
            states.add(state(k, low, high));
        }
        return states;
    }

    private ChainState state(int k, double low, double high) {
        double mean = RadioMath.linear(snrDb);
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
        return Math.sqrt(2 * Math.PI * level / RadioMath.linear(snrDb)) * dopplerHertz;
    }

    /** The probability that the SNR is above a level and the bit is wrong. */
    private double errorsAbove(double level) {
        double mean = RadioMath.linear(snrDb);
        double share = mean / (mean + 1);
        return Double.isInfinite(level)
                ? 0
                : Math.exp(-level / mean) * RadioMath.q(Math.sqrt(2 * level))
                        - Math.sqrt(share) * RadioMath.q(Math.sqrt(2 * level / share));
    }
}

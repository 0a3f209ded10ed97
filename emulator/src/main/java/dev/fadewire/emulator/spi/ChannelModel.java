package dev.fadewire.emulator.spi;

import java.util.Optional;
import java.util.random.RandomGenerator;

/** A channel with all its parameters. It must be immutable, since many links and threads may share it. */
public interface ChannelModel {
    /**
     * Error rates, averaged over the channel's states.
     *
     * @param ber the probability that a bit is wrong
     * @param per the probability that a frame is lost or damaged
     */
    record ErrorRates(double ber, double per) {
        /** For a frame of so many bytes whose bits go wrong independently. */
        public static ErrorRates of(double ber, int bytes) {
            return new ErrorRates(ber, -Math.expm1(8.0 * bytes * Math.log1p(-ber)));
        }
    }

    /**
     * Starts the channel of one direction of a link, or of one ordered pair of stations.
     *
     * @param random for drawing the first state; it must not be kept
     */
    ChannelState start(RandomGenerator random);

    /** The error rates of a frame of so many bytes, if there is a formula. {@code fadewire curve} plots them against the key {@code snr}. */
    default Optional<ErrorRates> errorRates(int bytes) {
        return Optional.empty();
    }
}

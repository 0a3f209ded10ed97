package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;

/** A channel's parameters. Immutable. */
public interface ChannelModel {
    /** The key that puts a loss or a jitter where netem has it. */
    String BEFORE_RATE = "before-rate";

    /** The error rates of a frame, averaged over the channel's states. */
    record ErrorRates(double ber, double per) {
        static ErrorRates of(double ber, int bytes) {
            return new ErrorRates(ber, -Math.expm1(8.0 * bytes * Math.log1p(-ber)));
        }
    }

    /** A model whose errors follow from an SNR, which is its key {@code snr}. */
    interface OfSnr extends ChannelModel {
        ErrorRates errorRates(int bytes);
    }

    /** A loss that frames meet as they enter a link, so that those it takes need neither room in the queue nor time. */
    record BeforeRate(ChannelModel loss) implements ChannelModel {
        @Override
        public Channel start(RandomStream random) {
            return loss.start(random);
        }
    }

    /** The channel of one direction, at time 0. */
    Channel start(RandomStream random);

    /** No frame is on the air for less. */
    default long leastAirtimeNanos() {
        return 0;
    }
}

package example;

import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelProvider;
import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import dev.fadewire.emulator.spi.Parameters;
import java.util.List;
import java.util.random.RandomGenerator;

/** DBPSK under log-normal shadowing, whose correlation decays exponentially with time (after Gudmundson 1991). */
public final class Shadowing implements ChannelProvider {
    @Override
    public String name() {
        return "shadowing";
    }

    @Override
    public String description() {
        return "Lets the SNR wander around its mean.";
    }

    @Override
    public List<Key> keys() {
        return List.of(
                new Key("snr", "14dB", "the mean SNR of a bit"),
                new Key("sigma", "3dB", "its standard deviation"),
                new Key("coherence", "100ms", "the time in which its correlation falls to 1/e"));
    }

    @Override
    public ChannelModel create(Parameters keys) {
        Model model = new Model(
                keys.decibels("snr"),
                keys.decibels("sigma"),
                keys.duration("coherence").toNanos());
        return random -> new State(model, random.nextGaussian(), 0);
    }

    private record Model(double snrDb, double sigmaDb, double coherenceNanos) {}

    private static final class State implements ChannelState {
        private final Model model;
        private double deviations;
        private long latestNanos;

        State(Model model, double deviations, long latestNanos) {
            this.model = model;
            this.deviations = deviations;
            this.latestNanos = latestNanos;
        }

        @Override
        public void carry(FrameOnAir frame, RandomGenerator random) {
            double kept = Math.exp((double) (latestNanos - frame.startNanos()) / model.coherenceNanos);
            deviations = kept * deviations + Math.sqrt(1 - kept * kept) * random.nextGaussian();
            latestNanos = frame.startNanos();
            double snr = Math.pow(10, (model.snrDb + model.sigmaDb * deviations) / 10);
            frame.exposeBits(frame.bits(), Math.exp(-snr) / 2);
        }

        @Override
        public ChannelState copy() {
            return new State(model, deviations, latestNanos);
        }
    }
}

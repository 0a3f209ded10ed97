package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * netem's two loss models, which step once for each frame and not in time.
 *
 * @param steps for each state, the probability of each next state
 * @param losses for each state, the probability of losing a frame
 * @param losesAfterStep whether a frame meets the state that it enters, and not the one that it finds
 */
public record MarkovLoss(List<String> labels, List<List<Double>> steps, List<Double> losses, boolean losesAfterStep)
        implements ChannelModel {
    /** A good and a bad state: p leads into the bad one, and r out of it. */
    public static MarkovLoss twoStates(double p, double r, double lossGood, double lossBad) {
        return new MarkovLoss(
                List.of("gemodel, good state", "gemodel, bad state"),
                List.of(List.of(1 - p, p), List.of(r, 1 - r)),
                List.of(lossGood, lossBad),
                false);
    }

    /** netem's four states: delivered in a gap, delivered in a burst, lost in a burst, and an isolated loss. */
    public static MarkovLoss fourStates(double p13, double p31, double p32, double p23, double p14) {
        return new MarkovLoss(
                List.of(
                        "four-state, in a gap",
                        "four-state, in a burst",
                        "four-state, in a burst",
                        "four-state, alone"),
                List.of(
                        List.of(1 - p13 - p14, 0.0, p13, p14),
                        List.of(0.0, 1 - p23, p23, 0.0),
                        List.of(p31, p32, 1 - p31 - p32, 0.0),
                        List.of(1.0, 0.0, 0.0, 0.0)),
                List.of(0.0, 0.0, 1.0, 1.0),
                true);
    }

    /** Losses with this mean, and this correlation from one frame to the next. */
    public static MarkovLoss correlated(Chance chance) {
        double start = chance.probability() * (1 - chance.correlation());
        double stop = (1 - chance.probability()) * (1 - chance.correlation());
        return new MarkovLoss(
                List.of("loss", "loss"),
                List.of(List.of(1 - start, start), List.of(stop, 1 - stop)),
                List.of(0.0, 1.0),
                true);
    }

    @Override
    public ChannelState start(RandomGenerator random) {
        double[][] rows = steps.stream().map(MarkovLoss::toArray).toArray(double[][]::new);
        return new RunningChain(rows, toArray(losses), 0);
    }

    private static double[] toArray(List<Double> probabilities) {
        return probabilities.stream().mapToDouble(p -> p).toArray();
    }

    private final class RunningChain implements ChannelState {
        private final double[][] rows;
        private final double[] lossByState;
        private int state;

        RunningChain(double[][] rows, double[] lossByState, int state) {
            this.rows = rows;
            this.lossByState = lossByState;
            this.state = state;
        }

        @Override
        public void carry(FrameOnAir frame, RandomGenerator random) {
            int before = state;
            state = RandomStream.pick(rows[before], random);
            int applied = losesAfterStep ? state : before;
            frame.loseWith(lossByState[applied]);
            frame.setLabel(labels.get(applied));
        }

        @Override
        public void takeOver(ChannelState former, RandomGenerator random) {
            if (former instanceof RunningChain chain && chain.rows.length == rows.length) {
                state = chain.state;
            }
        }

        @Override
        public ChannelState copy() {
            return new RunningChain(rows, lossByState, state);
        }
    }
}

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.List;
import java.util.function.Supplier;

/**
 * netem's two loss models, which step once for each frame and not in time.
 *
 * @param steps for each state, the probability of each next state
 * @param losses for each state, the probability of losing a frame
 * @param judgesAfterStep whether a frame meets the state that it enters, and not the one that it finds
 */
record FrameChain(List<String> labels, List<List<Double>> steps, List<Double> losses, boolean judgesAfterStep)
        implements ChannelModel {
    /** Good and bad. */
    static FrameChain parseTwoStates(Spec spec) {
        double p = spec.allow("p", "r", "loss-bad", "loss-good", BEFORE_RATE).require("p", Units::probability, "1%");
        double r = share(spec, "r", 1 - p);
        return new FrameChain(
                List.of("gemodel, good state", "gemodel, bad state"),
                List.of(List.of(1 - p, p), List.of(r, 1 - r)),
                List.of(share(spec, "loss-good", 0), share(spec, "loss-bad", 1)),
                false);
    }

    /** Delivered in a gap, delivered in a burst, lost in a burst, and lost alone. */
    static FrameChain parseFourStates(Spec spec) {
        double p13 =
                spec.allow("p13", "p31", "p32", "p23", "p14", BEFORE_RATE).require("p13", Units::probability, "1%");
        double p31 = share(spec, "p31", 1 - p13);
        double p32 = share(spec, "p32", 0);
        double p23 = share(spec, "p23", 1);
        double p14 = share(spec, "p14", 0);
        if (Math.max(p13 + p14, p31 + p32) > 1 + 1e-12) {
            throw new InputException("the ways out of a state add up to over 100%. Lower p13 + p14, or p31 + p32.");
        }
        return new FrameChain(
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
    static FrameChain correlated(Chance chance) {
        double start = chance.probability() * (1 - chance.correlation());
        double stop = (1 - chance.probability()) * (1 - chance.correlation());
        return new FrameChain(
                List.of("loss", "loss"),
                List.of(List.of(1 - start, start), List.of(stop, 1 - stop)),
                List.of(0.0, 1.0),
                true);
    }

    @Override
    public Channel start(RandomStream random) {
        return new Walk(random, 0);
    }

    private static double share(Spec spec, String key, double otherwise) {
        return spec.get(key, Units::probability).orElse(otherwise);
    }

    private final class Walk implements Channel {
        private final double[][] rows = steps.stream()
                .map(row -> row.stream().mapToDouble(p -> p).toArray())
                .toArray(double[][]::new);
        private final double[] hazards =
                losses.stream().mapToDouble(Exposure::hazardOf).toArray();
        private RandomStream random;
        private int state;
        private int met;
        private final Supplier<String> label = this::label;

        Walk(RandomStream random, int state) {
            this.random = random;
            this.state = state;
        }

        @Override
        public void carry(Transmission transmission) {
            int found = state;
            state = random.pick(rows[found]);
            met = judgesAfterStep ? state : found;
            transmission.exposure().erase(hazards[met]);
            transmission.blame(label);
        }

        @Override
        public void takeOver(Channel former) {
            if (former instanceof Walk walk && walk.rows.length == rows.length) {
                state = walk.state;
            }
        }

        @Override
        public Channel copy() {
            return new Walk(random.copy(), state);
        }

        @Override
        public void reseed(RandomStream newRandom) {
            random = newRandom;
        }

        private String label() {
            return labels.get(met);
        }
    }
}

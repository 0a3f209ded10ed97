package dev.fadewire.analysis.internal.fit;

import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Fits a Gilbert-Elliott model, which changes state once per frame, by maximum likelihood. For speed, the forward
 * algorithm takes eight frames at a time from a table of precomputed matrices.
 */
final class GilbertElliottFit {
    /** The coarse search, which chooses among local maxima, uses only this much of the trace. */
    private static final int COARSE_SEARCH_BYTES = 1 << 15;

    private static final double RESCALE = 0x1p500;

    private final byte[] bytes;
    private final int frames;

    private GilbertElliottFit(Trace trace) {
        frames = trace.frames();
        bytes = Arrays.copyOf(trace.arrived().toByteArray(), frames / 8 + 1);
    }

    static FittedModel of(Trace trace, RunLengths runs) {
        GilbertElliottFit fit = new GilbertElliottFit(trace);
        double loss = 1 - runs.prr();
        double leaves = 1 - share(runs.between(1, 1, Integer.MAX_VALUE));
        double returns = share(runs.between(-1, 1, Integer.MAX_VALUE));
        // If losses are rare, the coarse search needs the whole trace to see enough of them.
        int coarseFrames =
                runs.lengths(-1).values().stream().mapToLong(count -> count).sum()
                                        * 8
                                        * COARSE_SEARCH_BYTES
                                        / fit.frames
                                < 1000
                        ? fit.frames
                        : Math.min(fit.frames, 8 * COARSE_SEARCH_BYTES);
        double[] coarse = MaximumLikelihood.of(
                guess -> fit.logLikelihood(guess, coarseFrames),
                1,
                logits(leaves, returns, 0.99, loss / 100),
                logits(leaves / 10, returns / 10, (1 + loss) / 2, loss / 2),
                logits(0.01, 0.1, 0.5, loss / 10));
        double[] best = DoubleStream.of(
                        MaximumLikelihood.of(guess -> fit.logLikelihood(guess, fit.frames), 0.2, coarse))
                .map(MaximumLikelihood::logistic)
                .toArray();
        int bad = best[2] >= best[3] ? 0 : 1;
        Map<String, Double> parameters = new LinkedHashMap<>();
        parameters.put("p", best[bad]);
        parameters.put("r", best[1 - bad]);
        parameters.put("loss-bad", best[2 + bad]);
        parameters.put("loss-good", best[3 - bad]);
        String channel = parameters.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + FittedModel.text(entry.getValue()))
                .collect(Collectors.joining(",", "gemodel:", ""));
        return new FittedModel(Fit.GILBERT_ELLIOTT, parameters, Settings.DEFAULTS.with(Setting.CHANNEL, channel));
    }

    /** The guess holds the logits of p, r, and the loss probabilities of the bad and the good state. */
    private double logLikelihood(double[] guess, int firstFrames) {
        double[] chain = DoubleStream.of(guess)
                .map(logit -> MaximumLikelihood.logistic(Math.max(-20, Math.min(20, logit))))
                .toArray();
        double[] whole = matrices(chain, 8);
        double good = chain[1] / (chain[0] + chain[1]);
        double bad = 1 - good;
        long rescalings = 0;
        for (int i = 0; i < firstFrames / 8; i++) {
            int at = 4 * (bytes[i] & 0xff);
            double nextGood = good * whole[at] + bad * whole[at + 2];
            bad = good * whole[at + 1] + bad * whole[at + 3];
            good = nextGood;
            if (good + bad < 1 / RESCALE) {
                good *= RESCALE;
                bad *= RESCALE;
                rescalings++;
            }
        }
        double[] rest = matrices(chain, firstFrames % 8);
        int at = 4 * (bytes[firstFrames / 8] & ((1 << firstFrames % 8) - 1));
        return Math.log(good * (rest[at] + rest[at + 1]) + bad * (rest[at + 2] + rest[at + 3]))
                - (double) rescalings * Math.log(RESCALE);
    }

    /**
     * Returns a 2x2 matrix for each loss pattern of this length. An entry is the probability of seeing the pattern and
     * ending in the column's state, having started in the row's. The good state comes first.
     */
    private static double[] matrices(double[] chain, int length) {
        double[] all = new double[4 << length];
        for (int row = 0; row < 2 << length; row++) {
            double good = 1 - row % 2;
            double bad = row % 2;
            for (int frame = 0; frame < length; frame++) {
                boolean arrived = ((row >> (frame + 1)) & 1) != 0;
                double seenGood = good * (arrived ? 1 - chain[3] : chain[3]);
                double seenBad = bad * (arrived ? 1 - chain[2] : chain[2]);
                good = seenGood * (1 - chain[0]) + seenBad * chain[1];
                bad = seenGood * chain[0] + seenBad * (1 - chain[1]);
            }
            all[2 * row] = good;
            all[2 * row + 1] = bad;
        }
        return all;
    }

    private static double share(RunLengths.Point point) {
        return point.samples() == 0 ? 0.5 : point.share();
    }

    private static double[] logits(double... probabilities) {
        return DoubleStream.of(probabilities).map(MaximumLikelihood::logit).toArray();
    }
}

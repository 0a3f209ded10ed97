package dev.fadewire.analysis.internal.trace;

import java.util.BitSet;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The mean time from one frame to the next, over runs with pauses between them. */
final class FrameIntervalEstimator {
    private final SimpleRegression run = new SimpleRegression();
    private double weightedSeconds;
    private double weights;

    /** Adds the times of these places. Those that are not finite are passed over. */
    FrameIntervalEstimator add(int[] places, double[] seconds, BitSet runStarts) {
        for (int row = 0; row < places.length; row++) {
            if (runStarts.get(row)) {
                endRun();
            }
            if (Double.isFinite(seconds[row])) {
                run.addData(places[row], seconds[row]);
            }
        }
        endRun();
        return this;
    }

    /** Adds a run whose length is known. */
    void add(double seconds, long gaps) {
        weightedSeconds += seconds;
        weights += (double) gaps;
    }

    /** NaN without times, or with times that do not rise. */
    double nanos() {
        return weightedSeconds > 0 ? 1e9 * (weightedSeconds / weights) : Double.NaN;
    }

    private void endRun() {
        if (run.getSlope() > 0) {
            add(run.getSlope() * (double) run.getN(), run.getN());
        }
        run.clear();
    }
}

package dev.fadewire.analysis.internal.trace;

import java.util.BitSet;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Estimates the mean time from one frame to the next by linear regression within each run, so that pauses between runs
 * do not count.
 */
final class FrameIntervalEstimator {
    private final SimpleRegression run = new SimpleRegression();
    private double weightedSeconds;
    private double weights;

    /** Adds the time of each position, and skips times that are not finite. */
    FrameIntervalEstimator add(int[] positions, double[] seconds, BitSet runStarts) {
        for (int row = 0; row < positions.length; row++) {
            if (runStarts.get(row)) {
                endRun();
            }
            if (Double.isFinite(seconds[row])) {
                run.addData(positions[row], seconds[row]);
            }
        }
        endRun();
        return this;
    }

    /** Adds a run of which only the duration and the number of gaps are known. */
    void add(double seconds, long gaps) {
        weightedSeconds += seconds;
        weights += (double) gaps;
    }

    /** The mean interval, or NaN if there are no times or they do not rise. */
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

package dev.fadewire.analysis.internal.rare;

import java.util.List;

/**
 * The estimate from the units that have run so far.
 *
 * @param distribution the complementary cumulative distribution, up to the level of the event
 * @param upperBound a bound on the probability with about 95% confidence, for an event that was never seen
 * @param frames the number of frames simulated, in all paths and in the pilot run
 */
public record Estimate(
        ExperimentDesign design,
        List<Point> distribution,
        boolean hasConverged,
        double upperBound,
        long frames,
        int units) {
    /**
     * One level of the distribution.
     *
     * @param relativeError the standard error divided by the probability
     * @param correlation LRE's local correlation, or NaN if the unsplit paths have too few samples at this level
     */
    public record Point(
            double value, double probability, double relativeError, double correlation, boolean isReliable) {}

    public Point event() {
        return distribution.get(distribution.size() - 1);
    }

    public boolean wasSeen() {
        return event().probability() > 0;
    }

    /**
     * The number of frames that plain Monte Carlo would need for the same error, even if its frames were independent.
     */
    public double plainFrames() {
        return (1 - event().probability()) / (event().probability() * Math.pow(event().relativeError(), 2));
    }
}

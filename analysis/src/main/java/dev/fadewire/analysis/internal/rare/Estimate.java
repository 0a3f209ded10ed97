package dev.fadewire.analysis.internal.rare;

import java.util.List;

/**
 * The answer so far.
 *
 * @param distribution the complementary distribution, up to the event
 * @param upperBound what the probability is below, with about 95% confidence, if the event was never seen
 * @param frames how many were simulated, in all paths and in the pilot run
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
     * @param relativeError one standard deviation, over the probability
     * @param correlation LRE's local correlation, where the unsplit paths show it; otherwise NaN
     */
    public record Point(
            double value, double probability, double relativeError, double correlation, boolean isReliable) {}

    public Point event() {
        return distribution.get(distribution.size() - 1);
    }

    public boolean wasSeen() {
        return event().probability() > 0;
    }

    /** What a plain run would need for the same error, even if its frames were independent. */
    public double plainFrames() {
        return (1 - event().probability()) / (event().probability() * Math.pow(event().relativeError(), 2));
    }
}

package dev.fadewire.analysis.internal.rare;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Merges the results of units into a distribution with errors. Paths that were split from one state are correlated, but
 * units are independent, so the error comes from the variance between units. A plain run uses LRE's error if that is
 * larger.
 */
final class UnitStatistics {
    /** The variance at a level is unreliable if fewer units than this have reached it. */
    private static final int FEWEST_UNITS_REACHING = 24;

    private final ExperimentDesign design;
    private final Lre plain;

    // For each level, three sums over the units: of the weight at or above the level, of that weight squared, and of
    // that weight times the unit's total weight.
    private final double[] sums;
    private final double[] squares;
    private final double[] products;
    private final int[] unitsReaching;
    private int units;

    UnitStatistics(ExperimentDesign design) {
        this.design = design;
        int highest = design.problem().event().level();
        plain = new Lre(highest);
        sums = new double[highest + 1];
        squares = new double[highest + 1];
        products = new double[highest + 1];
        unitsReaching = new int[highest + 1];
    }

    void add(UnitResult result) {
        double all = DoubleStream.of(result.weights).sum();
        double reaching = 0;
        for (int level = sums.length - 1; level >= 0; level--) {
            reaching += result.weights[level];
            sums[level] += reaching;
            squares[level] += reaching * reaching;
            products[level] += reaching * all;
            unitsReaching[level] += reaching > 0 ? 1 : 0;
        }
        plain.append(result.plain);
        units++;
    }

    int units() {
        return units;
    }

    /** The complementary distribution, from level 1 to the level of the event. */
    List<Estimate.Point> distribution() {
        List<Lre.Level> levels = plain.levels();
        return IntStream.range(1, sums.length)
                .mapToObj(level -> pointAt(level, levels.get(level)))
                .toList();
    }

    /**
     * Bounds the probability of an event that was never seen, by the highest reliable level or by the rule of three,
     * whichever is lower.
     */
    double upperBound() {
        double byLevel = distribution().stream()
                .filter(Estimate.Point::isReliable)
                .mapToDouble(point -> point.probability() * (1 + 2 * point.relativeError()))
                .min()
                .orElse(1);
        double memory = plain.levels().stream()
                .filter(Lre.Level::isLargeSample)
                .mapToDouble(Lre.Level::correlationFactor)
                .reduce(1, Math::max);
        return Math.min(
                byLevel, Math.min(1, 3 * memory / (double) plain.levels().get(0).samples()));
    }

    private Estimate.Point pointAt(int level, Lre.Level lre) {
        double probability = sums[level] / sums[0];
        double scatter = squares[level] - 2 * probability * products[level] + probability * probability * squares[0];
        double error = Math.sqrt(Math.max(0, scatter) * units / (units - 1)) / sums[level];
        boolean isPlain = design.method() == EstimationMethod.PLAIN;
        // LRE needs consecutive samples on both sides of a level. Without them, only the variance between units is
        // used.
        boolean isReliable = unitsReaching[level] >= FEWEST_UNITS_REACHING
                && (!isPlain || lre.isLargeSample() || lre.reaching() > 1000);
        return new Estimate.Point(
                design.problem().event().valueOf(level),
                probability,
                isPlain && lre.isLargeSample() ? Math.max(error, lre.relativeError()) : error,
                lre.isLargeSample() ? lre.correlation() : Double.NaN,
                isReliable);
    }
}

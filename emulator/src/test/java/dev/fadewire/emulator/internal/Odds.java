package dev.fadewire.emulator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;

/** Statistical checks whose tolerance follows from the sample size. Each would fail a right model once in 100,000 seeds. */
public final class Odds {
    public static final double SIGNIFICANCE = 1e-5;

    private Odds() {}

    public static void assertBinomial(long errorBits, int trials, double probability) {
        BinomialDistribution expected = new BinomialDistribution(trials, probability);
        assertThat(errorBits)
                .as("hits in %d trials of probability %g", trials, probability)
                .isBetween((long) expected.inverseCumulativeProbability(SIGNIFICANCE / 2), (long)
                        expected.inverseCumulativeProbability(1 - SIGNIFICANCE / 2));
    }

    /** Two histograms come from one distribution. Thin bins are pooled, as the test needs. */
    public static void assertAlike(String what, long[] first, long[] second) {
        List<long[]> bins = new ArrayList<>();
        long[] pooled = new long[2];
        for (int i = 0; i < first.length; i++) {
            pooled[0] += first[i];
            pooled[1] += second[i];
            if (pooled[0] + pooled[1] >= 40) {
                bins.add(pooled);
                pooled = new long[2];
            }
        }
        assertThat(bins).as("bins of " + what).hasSizeGreaterThan(3);
        long[] a = bins.stream().mapToLong(bin -> bin[0]).toArray();
        long[] b = bins.stream().mapToLong(bin -> bin[1]).toArray();
        assertThat(new ChiSquareTest().chiSquareTestDataSetsComparison(a, b))
                .as(what)
                .isGreaterThan(SIGNIFICANCE);
    }
}

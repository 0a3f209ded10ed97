package dev.fadewire.emulator.internal.phy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.BesselJ;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each statistic is taken once for each of many seeds, and its mean is held to the closed form by their spread. */
class FadeTest {
    private static final int SEEDS = 200;
    private static final int WAVELENGTHS = 40;
    private static final int STEPS = 100;

    /** 32 waves are not quite normal: the density in a deep fade is lower by 1 / (2 * 32). */
    private static final double BIAS = 1 / 64.0;

    @ParameterizedTest
    @CsvSource({
        "0, 1, -10",
        "0, 1, 0",
        "0, 1, -17",
        "4, 1, -6",
        "4, 1, 2",
        "0, 2, -6",
        "0, 0.5, -10",
        "0, 1.5, -3",
        "0, 4, 1"
    })
    void hasTheDistributionTheCrossingRateAndTheMeanFadeOfTheClosedForms(double k, double m, double levelDb) {
        double rho = Math.pow(10, levelDb / 20);
        double below = shareBelow(k, m, rho);
        double rate = Math.sqrt(2 * Math.PI)
                * (k > 0
                        ? Math.sqrt(k + 1)
                                * rho
                                * Math.exp(-k - (k + 1) * rho * rho)
                                * besselI0(2 * rho * Math.sqrt(k * (k + 1)))
                        : Math.pow(m, m - 0.5) * Math.pow(rho, 2 * m - 1) * Math.exp(-m * rho * rho) / Gamma.gamma(m));
        List<double[]> paths = paths(k, m);

        assertMean(paths, gains -> timeBelow(gains, levelDb), below);
        assertMean(paths, gains -> crossings(gains, levelDb), rate);
        // Fades of the mean length fill the time below.
        assertMean(
                paths, gains -> 1 + (timeBelow(gains, levelDb) - crossings(gains, levelDb) * below / rate) / below, 1);
        assertThat(new Fading(k, m, 1, Double.NaN)
                        .mean(gainDb -> gainDb < levelDb - 1e-9 ? 1 : gainDb < levelDb + 1e-9 ? 0.5 : 0))
                .isCloseTo(below, withinPercentage(0.01));
    }

    @ParameterizedTest
    @CsvSource({"0.75, -10", "1.3, -6", "2.8, 1"})
    void anyMHasItsDistribution(double m, double levelDb) {
        assertMean(paths(0, m), gains -> timeBelow(gains, levelDb), shareBelow(0, m, Math.pow(10, levelDb / 20)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 0.383, 0.61, 1.12, 3})
    void theWavesHaveTheAutocorrelationJ0(double lag) {
        SummaryStatistics products = new SummaryStatistics();
        for (int seed = 0; seed < SEEDS; seed++) {
            Scatterers waves = new Scatterers(RandomStream.of(seed));
            double sum = 0;
            for (int i = 0; i < 1000; i++) {
                double share = waves.seek(0.77 * i);
                double real = waves.real(share);
                double imaginary = waves.imaginary(share);
                share = waves.seek(0.77 * i + lag);
                sum += real * waves.real(share) + imaginary * waves.imaginary(share);
            }
            products.addValue(sum / 1000);
        }

        assertThat(products.getMean())
                .isCloseTo(
                        BesselJ.value(0, 2 * Math.PI * lag),
                        within(4.5 * products.getStandardDeviation() / Math.sqrt(SEEDS)));
        assertThat(products.getStandardDeviation()).isLessThan(0.15);
    }

    @Test
    void dependsOnTheTimeAloneAndIsSmoothAfterTenYearsAtOneKilohertz() {
        Fading rayleigh = new Fading(0, 1, 1, Double.NaN);
        Fade busy = new Fade(rayleigh, RandomStream.of(1));
        double far = 3e11;
        for (int step = 0; step < 1000; step++) {
            double change = Math.pow(10, busy.gainDb(far + step / 256.0) / 20)
                    - Math.pow(10, busy.gainDb(far + (step + 1) / 256.0) / 20);
            assertThat(change).isCloseTo(0, within(0.06));
        }

        assertThat(busy.gainDb(far + 2)).isEqualTo(new Fade(rayleigh, RandomStream.of(1)).gainDb(far + 2));
    }

    private static List<double[]> paths(double k, double m) {
        return IntStream.range(0, SEEDS)
                .mapToObj(seed -> new Fade(new Fading(k, m, 1, Double.NaN), RandomStream.of(seed)))
                .map(fade -> IntStream.range(0, WAVELENGTHS * STEPS)
                        .mapToDouble(step -> fade.gainDb((double) step / STEPS))
                        .toArray())
                .toList();
    }

    private static void assertMean(List<double[]> paths, ToDoubleFunction<double[]> statistic, double expected) {
        SummaryStatistics values = new SummaryStatistics();
        paths.forEach(gains -> values.addValue(statistic.applyAsDouble(gains)));
        assertThat(values.getMean())
                .isCloseTo(expected, within(BIAS * expected + 4.5 * values.getStandardDeviation() / Math.sqrt(SEEDS)));
    }

    private static double timeBelow(double[] gains, double levelDb) {
        return (double) Arrays.stream(gains).filter(gain -> gain < levelDb).count() / gains.length;
    }

    /** Downwards, for each wavelength. */
    private static double crossings(double[] gains, double levelDb) {
        return (double) IntStream.range(1, gains.length)
                        .filter(i -> gains[i] < levelDb && gains[i - 1] >= levelDb)
                        .count()
                / WAVELENGTHS;
    }

    /** Marcum's Q is a Poisson mixture of gamma distributions. */
    private static double shareBelow(double k, double m, double rho) {
        return IntStream.range(0, k > 0 ? 60 : 1)
                .mapToDouble(i -> Math.exp(-k)
                        * Math.pow(k, i)
                        / Gamma.gamma(i + 1)
                        * Gamma.regularizedGammaP(m + i, m * (k + 1) * rho * rho))
                .sum();
    }

    private static double besselI0(double z) {
        return IntStream.range(0, 1000)
                .mapToDouble(i -> Math.exp(z * Math.cos(Math.PI * (i + 0.5) / 1000)))
                .average()
                .orElseThrow();
    }
}

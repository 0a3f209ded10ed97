package dev.fadewire.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.fadewire.emulator.internal.options.Netem;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
    private static final int FRAMES = 400_000;
    private static final double SPACING_NANOS = 10e6;

    @Test
    void theCpdfAndBetaAreAsDefined() {
        RunLengths runs = new RunLengths(traceOf("1110010".repeat(100) + "11"));

        assertThat(runs.cpdf(1))
                .extracting(point -> point.first() + ": " + point.successes() + "/" + point.samples())
                .containsExactly("-2: 100/100", "-1: 100/200", "1: 101/201", "2: 100/100", "3: 0/100");
        double independent = 2 * 402.0 / 702 + 3 * 300.0 / 702;
        assertThat(runs.beta(100).orElseThrow())
                .isCloseTo(1 - (1 + 0.5 + 100.0 / 201 + 0 + 1) / independent, within(1e-12));
    }

    @Test
    void aGilbertElliottTraceGivesItsParametersBack() {
        Fit fit = Fit.of(play("gemodel:p=2%,r=10%,loss-bad=70%,loss-good=3%", "none"));

        Map.of("p", 0.02, "r", 0.1, "loss-bad", 0.7, "loss-good", 0.03)
                .forEach((key, value) -> assertThat(
                                fit.model(Fit.GILBERT_ELLIOTT).parameters().get(key))
                        .as(key)
                        .isCloseTo(value, withinPercentage(6)));
        assertThat(fit.best()).contains(Fit.GILBERT_ELLIOTT);
        assertThat(Netem.translate(fit.netem(), note -> {}).text(Setting.CHANNEL))
                .startsWith("gemodel:p=");
    }

    @Test
    void anErfTraceGivesItsParametersBack() {
        Fit fit = Fit.of(play("loss:p=40%", "erf:scale=0.3,stretch=3,ttl=10s"));

        Map.of("loss", 0.4, "scale", 0.3, "stretch", 3.0)
                .forEach((key, value) -> assertThat(
                                fit.model(Fit.ERF).parameters().get(key))
                        .as(key)
                        .isCloseTo(value, withinPercentage(3)));
        assertThat(fit.best()).contains(Fit.ERF);
    }

    /** A chain that keeps its state with the correlation 0.9 falls below 0.1 after 22 steps. */
    @Test
    void theTtlIsWhereTheThinnedTraceForgets() {
        assertThat(Fit.of(Fit.play(Settings.of(Map.of("channel", "gemodel:p=5%,r=5%")), 4_000_000, SPACING_NANOS))
                        .ttlNanos())
                .isBetween(19 * SPACING_NANOS, 25 * SPACING_NANOS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "loss:p=30%                                   | none                                  | -0.05 | 0.05",
                "loss:p=30%                                   | ideal:up=0.03,down=0.1                | 0.05  | 0.2",
                "gemodel:p=2%,r=10%,loss-bad=70%,loss-good=3% | none                                  | 0.3   | 0.8",
                "loss:p=50%                                   | erf:scale=0.49,stretch=4,ttl=10s      | 0.8   | 1",
                "gemodel:p=0.5%,r=1%                          | none                                  | 0.9   | 1",
                "loss:p=50%                                   | ideal:up=-0.3,down=-0.3               | -0.7  | -0.5",
                "loss:p=50%                                   | table:-4=-0.4,-2=0.3,-1=-0.3,1=0.4,3=-0.3,6=0.45 | 0.3 | 0.9"
            })
    void theDiscreteProfileRepeatsPrrAndBeta(String channel, String bpa, double leastBeta, double mostBeta) {
        Fit fit = Fit.of(play(channel, bpa));
        RunLengths again = new RunLengths(
                Fit.play(fit.model(Fit.DISCRETE).options().with(Setting.SEED, "2"), 10 * FRAMES, SPACING_NANOS));

        assertThat(fit.beta().orElseThrow()).isBetween(leastBeta, mostBeta);
        assertThat(again.prr()).isCloseTo(fit.runs().prr(), within(0.01));
        assertThat(again.beta(10 * RunLengths.SAMPLES_FOR_BETA).orElseThrow())
                .isCloseTo(fit.beta().orElseThrow(), within(0.05));
        assertThat(fit.best().orElseThrow().equals(Fit.DISCRETE)).isEqualTo(bpa.startsWith("table"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1101100111", "1111111111", "0000000000", "1111100000", "10"})
    void aShortTraceHasNoBetaAndNoBestModelButStillAProfile(String bits) {
        Fit fit = Fit.of(traceOf(bits));

        assertThat(fit.beta()).isEmpty();
        assertThat(fit.best()).isEmpty();
        assertThat(fit.trials().get(2).runs().prr()).isCloseTo(fit.runs().prr(), within(0.2));
    }

    private static Trace play(String channel, String bpa) {
        return Fit.play(Settings.of(Map.of("channel", channel, "bpa", bpa, "seed", "1")), FRAMES, SPACING_NANOS);
    }

    private static Trace traceOf(String bits) {
        BitSet arrived = new BitSet();
        IntStream.range(0, bits.length()).forEach(i -> arrived.set(i, bits.charAt(i) == '1'));
        return new Trace(arrived, bits.length(), Double.NaN, "a test");
    }
}

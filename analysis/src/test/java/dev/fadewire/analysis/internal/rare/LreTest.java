package dev.fadewire.analysis.internal.rare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.fadewire.emulator.internal.random.RandomStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On the M/M/1 chain of Lamers 2008, section 5.3.1. */
class LreTest {
    private static final double LOAD = 0.6;
    private static final int HIGHEST = 40;

    private final RandomStream random = RandomStream.of(1);

    @ParameterizedTest
    @ValueSource(ints = {Integer.MAX_VALUE, 20, 4})
    void givesTheTailAndACorrelationThatShortWindowsLower(int window) {
        Lre lre = new Lre(HIGHEST);
        for (int left = 8_000_000; left > 0; left -= Math.min(left, window)) {
            lre.append(walk(Math.min(left, window)));
        }

        for (int x = 0; x <= 8; x++) {
            Lre.Level level = lre.levels().get(x + 1);
            double tail = Math.pow(LOAD, x + 1);
            double correlation = (1 - 1.0 / window) * (1 - (1 - LOAD) / ((1 + LOAD) * (1 - tail)));

            assertThat(level.isLargeSample()).isTrue();
            assertThat(level.probability()).isCloseTo(tail, withinPercentage(5));
            assertThat(level.correlation()).isCloseTo(correlation, within(0.01));
            assertThat(level.relativeError())
                    .isCloseTo(
                            Math.sqrt((1 - tail) / tail / 8e6 * (1 + correlation) / (1 - correlation)),
                            withinPercentage(5));
        }
        assertThat(lre.levels().get(HIGHEST).isLargeSample()).isFalse();
    }

    /** From a stationary snapshot. */
    private Lre walk(int samples) {
        Lre lre = new Lre(HIGHEST);
        int state = (int) (Math.log(random.nextDouble()) / Math.log(LOAD));
        for (int i = 0; i < samples; i++) {
            lre.add(Math.min(HIGHEST, state));
            state = random.nextDouble() < LOAD / (1 + LOAD) ? state + 1 : Math.max(0, state - 1);
        }
        return lre;
    }
}

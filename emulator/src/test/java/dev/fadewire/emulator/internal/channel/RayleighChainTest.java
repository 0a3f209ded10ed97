package dev.fadewire.emulator.internal.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.fadewire.emulator.internal.Odds;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RayleighChainTest {
    private static final String FOUR_STATES = "rayleigh:snr=15dB,thresholds=3dB/8dB/14dB,doppler=40Hz";

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/rayleigh-chain.csv", numLinesToSkip = 1)
    void hasTheReferenceStates(
            String snr,
            String thresholds,
            String doppler,
            double symbolRate,
            int k,
            double probability,
            double ber,
            double down,
            double up) {
        ChainState state = states("rayleigh:snr=" + snr + "dB,thresholds=" + thresholds.replace(" ", "dB,")
                        + "dB,doppler=" + doppler + "Hz")
                .get(k);

        assertThat(state.probability()).isCloseTo(probability, withinPercentage(1e-6));
        assertThat(state.ber()).isCloseTo(ber, withinPercentage(1e-6));
        assertThat(state.downPerSecond() / symbolRate).isCloseTo(down, withinPercentage(1e-6));
        assertThat(state.upPerSecond() / symbolRate).isCloseTo(up, withinPercentage(1e-6));
    }

    /** Table 4.4 of Ebert and Willig, whose stays are seconds. The report cuts its figures off after the last digit. */
    @Test
    void hasTheFiguresOfTheReport() {
        List<ChainState> states = states("rayleigh:snr=20.5dB,thresholds=20dB,doppler=11.2Hz");

        assertThat(states.get(0).probability()).isCloseTo(0.589857, within(1e-6));
        assertThat(states.get(1).probability()).isCloseTo(0.410142, within(1e-6));
        assertThat(states.get(0).upPerSecond() / 2e6).isCloseTo(9.21436e-6, within(1e-11));
        assertThat(states.get(1).downPerSecond() / 2e6).isCloseTo(1.325189e-5, within(1e-11));
        assertThat(1 / states.get(0).upPerSecond()).isCloseTo(0.054262, within(2e-6));
        assertThat(1 / states.get(1).downPerSecond()).isCloseTo(0.037729, within(2e-6));
        assertThat(states.get(0).ber()).isCloseTo(3.752e-3, within(1e-6));
    }

    @Test
    void derivesDopplerFromSpeedAndFrequency() {
        RayleighChain chain = (RayleighChain)
                ChannelProviders.parse("rayleigh:snr=20.5dB,thresholds=20dB,speed=1.4,frequency=2.4GHz");

        assertThat(chain.dopplerHertz()).isCloseTo(1.4 / 0.12491352, within(1e-6));
    }

    @Test
    void losesFramesAsItsCurveSays() {
        double per = ChannelProviders.errorRates(FOUR_STATES, 15, 100).per();

        Odds.assertBinomial(new ChannelRig(FOUR_STATES).losses(200_000, 10_000_000_000L, 100, 0), 200_000, per);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 5, 11})
    void leapsToWhereAWalkWouldEnd(long leaps) {
        BirthDeathChain chain = BirthDeathChain.of(states(FOUR_STATES));
        RandomStream random = RandomStream.of(3);
        long[] leapt = new long[4];
        long[] walked = new long[4];
        for (int i = 0; i < 200_000; i++) {
            leapt[chain.drawAfter(leaps, 0, random)]++;
            int state = 0;
            double time = chain.drawStayNanos(state, random);
            while (time < leaps * chain.leapNanos()) {
                state = chain.drawNeighbour(state, random);
                time += chain.drawStayNanos(state, random);
            }
            walked[state]++;
        }

        Odds.assertAlike("states reached", leapt, walked);
    }

    @ParameterizedTest
    @CsvSource({"-100dB, 1000", "150dB, 0"})
    void worksWhereAStateIsAllButImpossible(String snr, int losses) {
        ChannelRig rig = new ChannelRig("rayleigh:snr=" + snr + ",thresholds=0dB/20dB/60dB,doppler=10Hz");

        assertThat(rig.losses(1000, 1_000_000_000, 100, 1_000_000)).isEqualTo(losses);
    }

    private static List<ChainState> states(String text) {
        return ((RayleighChain) ChannelProviders.parse(text)).states();
    }
}

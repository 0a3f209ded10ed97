package dev.fadewire.emulator.internal.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.fadewire.emulator.internal.Odds;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GilbertElliottTest {
    /** So far apart that frames are independent, and their losses binomial. */
    private static final long APART = 100_000_000_000L;

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/gilbert-elliott.csv", numLinesToSkip = 1)
    void losesFramesAtTheReferenceRate(
            String goodMs, String badMs, String goodBer, String badBer, long bitrate, int bytes, double per) {
        ChannelRig rig = new ChannelRig(
                "gilbert-elliott:good=" + goodMs + "ms,bad=" + badMs + "ms,ber-good=" + goodBer + ",ber-bad=" + badBer);

        Odds.assertBinomial(rig.losses(400_000, APART, bytes, bitrate), 400_000, per);
    }

    /** Each sample is three frames back to back, so that errors are also compared across frame boundaries. */
    @ParameterizedTest
    @CsvSource({"1000, 200, 1e-4, 0.02", "5000, 3000, 0, 0.003", "400, 400, 0.001, 0.3"})
    void hitsTheBitsThatTheOracleHits(int goodBits, int badBits, double goodBer, double badBer) {
        int bytes = 125;
        int bits = 3 * 8 * bytes;
        ChannelRig rig = new ChannelRig("gilbert-elliott:good=" + goodBits + "us,bad=" + badBits + "us,ber-good="
                + goodBer + ",ber-bad=" + badBer);
        BitByBitOracle oracle = new BitByBitOracle(goodBits, badBits, goodBer, badBer);
        Histograms fast = new Histograms(bits);
        Histograms slow = new Histograms(bits);

        for (int sample = 0; sample < 30_000; sample++) {
            BitSet errors = new BitSet();
            for (int frame = 0; frame < 3; frame++) {
                int offset = frame * 8 * bytes;
                BitSet errorBits = rig.send(sample * APART + offset * 1000L, bytes, 1_000_000)
                        .errorBits();
                errorBits.stream().forEach(bit -> errors.set(offset + bit));
            }
            fast.add(errors);
            slow.add(oracle.errors(bits));
        }

        Odds.assertAlike("error counts", fast.counts, slow.counts);
        Odds.assertAlike("first positions", fast.firsts, slow.firsts);
        Odds.assertAlike("last positions", fast.lasts, slow.lasts);
        Odds.assertAlike("gaps", fast.gaps, slow.gaps);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 10, 40, 100, 300})
    void runsOnWhileTheLinkIsIdle(long gapMillis) {
        ChannelRig rig = new ChannelRig("gilbert-elliott:good=200ms,bad=25ms,ber-bad=1");
        int bad = 0;
        int badAgain = 0;
        for (int pair = 0; pair < 400_000; pair++) {
            if (rig.loses(pair * APART, 1, 0)) {
                bad++;
                badAgain += rig.loses(pair * APART + gapMillis * 1_000_000, 1, 0) ? 1 : 0;
            }
        }

        double share = 25.0 / 225;
        Odds.assertBinomial(badAgain, bad, share + (1 - share) * Math.exp(-gapMillis * (1 / 200.0 + 1 / 25.0)));
    }

    @Test
    void startsInItsStationaryState() {
        long bad = IntStream.range(0, 3000)
                .filter(seed -> new ChannelRig("gilbert-elliott:good=3s,bad=1s,ber-bad=1", "none", seed).loses(0, 1, 0))
                .count();

        Odds.assertBinomial(bad, 3000, 0.25);
    }

    /** Visiting the 10^17 stays one by one would not end. */
    @Test
    void crossesYearsOfNanosecondStays() {
        ChannelRig rig = new ChannelRig("gilbert-elliot:good=3ns,bad=1ns,ber-bad=1");

        Odds.assertBinomial(rig.losses(10_000, 30_000_000_000_000L, 1, 0), 10_000, 0.25);
    }

    /** Table 4.3 of Ebert and Willig. */
    @Test
    void hasTheMeanBerOfTheReport() {
        ChannelRig rig = new ChannelRig("gilbert-elliott:good=37.729ms,bad=54.262ms,ber-bad=1.9726e-5");
        SummaryStatistics ber = new SummaryStatistics();
        for (int i = 0; i < 2_000_000; i++) {
            ber.addValue(rig.send(i * APART, 1500, 2_000_000).errorBits().cardinality() / 12_000.0);
        }

        double printedPrecision = 0.005e-5;
        assertThat(ber.getMean())
                .isCloseTo(
                        1.16e-5,
                        within(printedPrecision + 4.5 * ber.getStandardDeviation() / Math.sqrt((double) ber.getN())));
    }

    /** One value of each kind from a sample, so that the values in a histogram are independent. */
    private static final class Histograms {
        final long[] counts;
        final long[] firsts;
        final long[] lasts;
        final long[] gaps;

        Histograms(int bits) {
            counts = new long[bits + 1];
            firsts = new long[bits];
            lasts = new long[bits];
            gaps = new long[bits];
        }

        void add(BitSet errors) {
            int[] positions = errors.stream().toArray();
            counts[positions.length]++;
            if (positions.length > 1) {
                firsts[positions[0] / 50]++;
                lasts[positions[positions.length - 1] / 50]++;
                gaps[positions[positions.length / 2] - positions[positions.length / 2 - 1]]++;
            }
        }
    }
}

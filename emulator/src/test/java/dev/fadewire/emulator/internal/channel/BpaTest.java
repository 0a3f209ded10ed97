package dev.fadewire.emulator.internal.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.fadewire.emulator.internal.Odds;
import dev.fadewire.emulator.internal.options.BpaParser;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BpaTest {
    private static final long MILLI = 1_000_000;

    /** Figure 4 of Lertpratchya, Riley and Blough. */
    @ParameterizedTest
    @CsvSource({"1, 0.2718", "3, 0.2339"})
    void erfHasTheStepsOfThePaper(int stretch, double step) {
        BpaCurve bpa = BpaParser.parse("erf:scale=1,stretch=" + stretch).orElseThrow();

        assertThat(bpa.adjustment(2) - bpa.adjustment(1)).isCloseTo(step, within(5e-5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "erf:scale=0.2            | 0     | 0",
                "erf:scale=0.2            | -1    | -0.136537898",
                "erf:scale=0.2            | 5000  | 0.2",
                "ideal:up=0.1,down=0.3    | 7     | 0.1",
                "ideal:up=0.1,down=0.3    | -1    | -0.3",
                "ideal:up=-10%,down=-30%  | -4    | 0.3",
                "linear:slope=0.05        | -3    | -0.15",
                "linear:slope=0.05        | 900   | 1",
                "table:-2=-0.3,1=0.1,3=0.2 | 2    | 0.15",
                "table:-2=-0.3,1=0.1,3=0.2 | -1   | -0.15",
                "table:-2=-0.3,1=0.1,3=0.2 | -9   | -0.3",
                "table:-1=-0.3            | 4     | 0"
            })
    void adjustsByItsShape(String shape, int run, double expected) {
        assertThat(BpaParser.parse(shape).orElseThrow().adjustment(run)).isCloseTo(expected, within(1e-9));
    }

    /** The definition itself: after a run of n, the chance of success is the channel's, plus BPA(n). */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "loss:p=0.4                      | 0.6        | erf:scale=0.3,stretch=2,ttl=1h",
                "loss:p=0.5                      | 0.5        | ideal:up=-0.3,down=-0.2,ttl=1h",
                "ber:p=1e-3                      | 0.44914915 | table:-3=-0.2,-1=0.1,2=0.3,ttl=1h"
            })
    void succeedsAfterEachRunAsTheShapeSays(String channel, double base, String shape) {
        ChannelRig rig = new ChannelRig(channel, shape);
        Map<Integer, int[]> trialsAndSuccesses = new TreeMap<>();
        int run = 0;
        for (int i = 0; i < 500_000; i++) {
            boolean success = !rig.loses(i * MILLI, 100, 0);
            int[] counts = trialsAndSuccesses.computeIfAbsent(run, unused -> new int[2]);
            counts[0]++;
            counts[1] += success ? 1 : 0;
            run = success ? Math.max(run, 0) + 1 : Math.min(run, 0) - 1;
        }

        BpaCurve bpa = BpaParser.parse(shape).orElseThrow();
        for (int n = -4; n <= 4; n++) {
            Odds.assertBinomial(trialsAndSuccesses.get(n)[1], trialsAndSuccesses.get(n)[0], base + bpa.adjustment(n));
        }
    }

    @Test
    void forgetsEachOutcomeAfterTheTtl() {
        BpaHistory memory = new BpaHistory(BpaParser.parse("linear:slope=0.01").orElseThrow());
        memory.record(0, true);
        List.of(100, 200, 300).forEach(millis -> memory.record(millis * MILLI, false));

        assertThat(memory.runAt(600 * MILLI)).isEqualTo(-3);
        assertThat(memory.runAt(600 * MILLI + 1)).isEqualTo(-2);
        assertThat(memory.runAt(801 * MILLI)).isZero();
    }

    @Test
    void leavesFramesBeyondTheTtlIndependent() {
        ChannelRig rig = new ChannelRig("loss:p=0.3", "ideal:up=0.3,down=0.7,ttl=10ms");

        Odds.assertBinomial(rig.losses(100_000, 11 * MILLI, 100, 0), 100_000, 0.3);
    }

    @Test
    void leavesBitErrorsWhereTheChannelWouldPutThem() {
        ChannelRig bursty = new ChannelRig("ber:p=2e-3", "ideal:up=0.3,down=0.1");
        ChannelRig plain = new ChannelRig("ber:p=2e-3", "none", 2);
        long[][] counts = new long[2][800];
        long[][] firsts = new long[2][40];
        for (int i = 0; i < 200_000; i++) {
            BitSet errorBits =
                    (i % 2 == 0 ? bursty : plain).send(i * MILLI, 100, 0).errorBits();
            if (!errorBits.isEmpty()) {
                counts[i % 2][errorBits.cardinality()]++;
                firsts[i % 2][errorBits.nextSetBit(0) / 20]++;
            }
        }

        Odds.assertAlike("error counts", counts[0], counts[1]);
        Odds.assertAlike("first positions", firsts[0], firsts[1]);
    }
}

package dev.fadewire.emulator.internal.medium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.fadewire.emulator.internal.Odds;
import dev.fadewire.emulator.internal.Written;
import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.options.TrafficParser;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.simulation.Flow;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SimulationListener;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class DcfTest {
    private static final long MICRO = 1000;
    private static final long MILLI = 1_000_000;
    private static final long SECOND = 1_000_000_000;

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/dcf-ns3.csv", numLinesToSkip = 1)
    void saturationGoodputIsNs3sAndCloseToBianchis(int senders, int mbit, int rts, double ns3Mbit) {
        String options = "rate " + mbit + "mbit mac dcf:rts=" + (rts == 1 ? "0" : "off");
        double goodput = saturate(
                Written.medium(options, Collections.nCopies(senders + 1, "").toArray(String[]::new)),
                (mbit == 6 ? 40 : 10) * SECOND);

        assertThat(goodput).isCloseTo(ns3Mbit, withinPercentage(3));
        assertThat(goodput)
                .isCloseTo(bianchiMbit(senders, PhyRate.ofMbit(mbit).orElseThrow(), rts == 1), withinPercentage(5));
    }

    @Test
    void anExchangeHasTheStandardsGapsRatesAndDurations() {
        List<MediumRig.Aired> air = new MediumRig("mac dcf:rts=1000", "", "")
                .send(0, 1, 1500, MILLI)
                .finish()
                .aired;

        assertThat(air)
                .extracting(frame -> frame.header().kind() + " " + frame.rate() + " " + frame.startNanos() / MICRO + " "
                        + frame.header().durationMicros())
                .containsExactly(
                        "RTS 24 Mbit/s 1000 352",
                        "CTS 24 Mbit/s 1044 308",
                        "DATA 54 Mbit/s 1088 44",
                        "ACK 24 Mbit/s 1352 0");
    }

    @ParameterizedTest
    @CsvSource({"dcf, 28, 9", "dcf:slot=long, 50, 20", "dcf:aifsn=7, 73, 9"})
    void afterEachFrameComesADifsAndAUniformBackoff(String mac, int difs, int slot) {
        MediumRig rig = new MediumRig("queue 9999 mac " + mac, "", "");
        IntStream.range(0, 8001).forEach(i -> rig.send(0, 1, 100, 0));
        List<MediumRig.Aired> air = rig.finish().aired;
        Map<Long, Long> gaps = IntStream.range(1, 8001)
                .mapToObj(i -> air.get(2 * i).startNanos() - air.get(2 * i - 1).endNanos())
                .collect(Collectors.groupingBy(gap -> gap, Collectors.counting()));

        assertThat(gaps)
                .containsOnlyKeys(LongStream.range(0, 16)
                        .map(slots -> (difs + slots * slot) * MICRO)
                        .boxed()
                        .toList());
        gaps.values().forEach(count -> Odds.assertBinomial(count, 8000, 1.0 / 16));
    }

    @ParameterizedTest
    @CsvSource({"54mbit, short, 88", "1mbit, short, 342", "11mbit, short, 342", "54mbit, long, 364", "1mbit, long, 364"
    })
    void aFrameThatCouldNotBeReadIsFollowedByAnEifs(String rate, String slot, long micros) {
        MediumRig rig = new MediumRig("mac dcf:cw-min=0,slot=" + slot, "", "", "channel ber:p=0.5 rate " + rate)
                .sendRaw(2, 0, 100, 0)
                .send(0, 1, 100, 10 * MICRO)
                .finish();

        assertThat(rig.aired.get(1).startNanos() - rig.aired.get(0).endNanos()).isEqualTo(micros * MICRO);
    }

    @Test
    void aCtsHoldsBackAStationThatCannotHearTheSender() {
        MediumRig rig = new MediumRig("propagation matrix mac dcf:rts=0,cw-min=0", "path-loss s1=70dB,s2=70dB", "", "");
        rig.send(1, 0, 1500, MILLI).send(2, 0, 100, MILLI + 100 * MICRO).finish();

        assertThat(rig.of(2, MacHeader.Kind.RTS).get(0).startNanos())
                .isEqualTo(rig.of(0, MacHeader.Kind.ACK).get(0).endNanos() + 28 * MICRO);
    }

    @Test
    void hiddenStationsLoseMuchThatRtsWinsBack() {
        String[] hidden = {"path-loss s1=70dB,s2=70dB", "", ""};
        double inEarshot = saturate(Written.medium("rate 24mbit", "", "", ""), 5 * SECOND);

        assertThat(saturate(Written.medium("rate 24mbit propagation matrix", hidden), 5 * SECOND))
                .isLessThan(0.6 * inEarshot);
        assertThat(saturate(Written.medium("rate 24mbit propagation matrix mac dcf:rts=0", hidden), 5 * SECOND))
                .isGreaterThan(0.8 * inEarshot);
    }

    @Test
    void aFrameWhoseAcksAreLostIsSentSevenTimesAndDeliveredOnce() {
        MediumRig rig = new MediumRig("", "", "channel loss:p=100%")
                .send(0, 1, 100, 0)
                .send(0, 1, 100, 0)
                .finish();

        assertThat(rig.of(0, MacHeader.Kind.DATA))
                .extracting(frame ->
                        (frame.header().sequence() >> 4) + (frame.header().isRetry() ? "r" : ""))
                .containsExactly("0", "0r", "0r", "0r", "0r", "0r", "0r", "1", "1r", "1r", "1r", "1r", "1r", "1r");
        assertThat(rig.deliveries).hasSize(2);
        assertThat(rig.medium.counters(0).lost()).isZero();
    }

    @Test
    void theWindowDoublesUntilTheFrameIsGivenUp() {
        MediumRig rig = new MediumRig("queue 9999", "channel loss:p=100%", "");
        IntStream.range(0, 2000).forEach(i -> rig.send(0, 1, 100, 0));
        List<MediumRig.Aired> air = rig.finish().aired;

        for (int attempt = 1; attempt < 7; attempt++) {
            int first = attempt;
            long[] slots = IntStream.range(0, 2000)
                    .mapToLong(i -> (air.get(7 * i + first).startNanos()
                                    - air.get(7 * i + first - 1).endNanos()
                                    - (39 + 28) * MICRO)
                            / (9 * MICRO))
                    .toArray();
            assertThat(LongStream.of(slots).max().orElseThrow()).isLessThan(16L << attempt);
            Odds.assertBinomial(
                    LongStream.of(slots).filter(count -> count < 8L << first).count(), 2000, 0.5);
        }
        assertThat(rig.medium.counters(0).lost(DropReason.RETRY_LIMIT)).isEqualTo(2000);
        assertThat(rig.medium.counters(0).retries()).isEqualTo(6 * 2000);
    }

    @Test
    void aBroadcastGoesOnceAtTheLowestRateAndEachCopyIsCounted() {
        MediumRig rig = new MediumRig("", "", "", "", "").send(0, -1, 100, 0).finish();
        Counters counters = rig.medium.counters(0);

        assertThat(rig.aired)
                .extracting(MediumRig.Aired::rate)
                .containsExactly(PhyRate.ofMbit(6).orElseThrow());
        assertThat(List.of(counters.received(), counters.duplicated(), counters.delivered(), counters.inside()))
                .containsExactly(1L, 2L, 3L, 0L);
    }

    @Test
    void arfSettlesAtTheHighestRateThatWorks() {
        MediumRig rig = new MediumRig("mac dcf:adapt=arf channel dot11g:snr=14dB", "", "");
        IntStream.range(0, 500).forEach(i -> rig.send(0, 1, 1500, 0));
        List<MediumRig.Aired> data = rig.finish().of(0, MacHeader.Kind.DATA);

        assertThat(data.subList(10, data.size()))
                .filteredOn(frame -> frame.fate() == Fate.INTACT)
                .extracting(MediumRig.Aired::rate)
                .containsOnly(PhyRate.ofMbit(36).orElseThrow());
        assertThat(rig.deliveries).hasSize(500);
    }

    @Test
    void everyFrameIsAccountedForAndACopyDoesTheSame() {
        String common =
                "position random:width=150m,speed=20 propagation log-distance:exponent=3.5,shadowing=4dB mac dcf:rts=500,adapt=arf queue 5"
                        + " channel gilbert-elliott:good=20ms,bad=5ms,ber-bad=1e-3 bpa erf:scale=0.1 delay 1ms jitter 1ms duplicate 2% damaged deliver";
        Plan plan = Written.medium(common, Collections.nCopies(12, "").toArray(String[]::new));
        List<Flow> flows = IntStream.range(0, 12)
                .mapToObj(i -> new Flow(
                        0,
                        i,
                        i % 4 == 0 ? Flow.ALL : (i + 1) % 12,
                        TrafficParser.parse("poisson:rate=200/s,bytes=" + 100 * (i + 1))))
                .toList();
        Simulation whole = new Workload(List.of(plan), flows).start();
        Simulation copied = whole.copy();
        whole.runUntil(SECOND, unused -> new SimulationListener() {});
        for (long nanos = 0; nanos <= SECOND; nanos += 1_250_000) {
            Simulation former = copied;
            copied = former.copy();
            former.runUntil(nanos + MILLI, unused -> new SimulationListener() {});
            copied.runUntil(nanos, unused -> new SimulationListener() {});
        }

        for (int port = 0; port < 12; port++) {
            Counters counters = whole.engine(0).counters(port);
            assertThat(counters.received() + counters.duplicated())
                    .isGreaterThan(100)
                    .isEqualTo(counters.delivered() + counters.lost() + counters.inside());
            assertThat(counters.inside()).isBetween(0L, 30L);
            assertThat(copied.engine(0).counters(port))
                    .usingRecursiveComparison()
                    .isEqualTo(counters);
        }
    }

    /** All send to the first. */
    private static double saturate(Plan plan, long nanos) {
        List<Flow> flows = IntStream.range(1, plan.ports().size())
                .mapToObj(port -> new Flow(0, port, 0, TrafficParser.parse("saturated:bytes=1500")))
                .toList();
        Simulation simulation = new Workload(List.of(plan), flows).start();
        SimulationListener nobody = new SimulationListener() {};
        simulation.runUntil(nanos, unused -> nobody);
        return 8e3
                * flows.stream()
                        .mapToDouble(flow -> (double)
                                simulation.engine(0).counters(flow.from()).deliveredBytes())
                        .sum()
                / (double) nanos;
    }

    /** Bianchi 2000, with a limit of seven attempts. It takes collisions to be independent, which costs it a few percent. */
    private static double bianchiMbit(int stations, PhyRate rate, boolean usesRts) {
        double tau = 0.1;
        for (int round = 0; round < 1000; round++) {
            double p = 1 - Math.pow(1 - tau, stations - 1);
            double attempts =
                    IntStream.range(0, 7).mapToDouble(k -> Math.pow(p, k)).sum();
            double slots = IntStream.range(0, 7)
                    .mapToDouble(k -> Math.pow(p, k) * ((16 << k) + 1) / 2)
                    .sum();
            tau = 0.9 * tau + 0.1 * attempts / slots;
        }
        double data = (double) rate.airtimeNanos(1536, false);
        double answer = 10_000.0 + (double) rate.controlRate().airtimeNanos(14, false);
        double rts = (double) rate.controlRate().airtimeNanos(20, false);
        double success = (usesRts ? rts + answer + 10_000 : 0) + data + answer + 28_000;
        double collision = (usesRts ? rts : data) + 28_000;
        double idle = Math.pow(1 - tau, stations);
        double alone = stations * tau * Math.pow(1 - tau, stations - 1);
        return alone * 12e6 / (idle * 9000 + alone * success + (1 - idle - alone) * collision);
    }
}

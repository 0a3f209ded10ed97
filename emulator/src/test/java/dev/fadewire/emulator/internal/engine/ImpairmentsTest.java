package dev.fadewire.emulator.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.fadewire.emulator.internal.Odds;
import dev.fadewire.emulator.internal.SizedFrame;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.options.Netem;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.SettingsTest;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.options.text.Ramp;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options that netem and mahimahi users bring, and changes on a running link. */
class ImpairmentsTest {
    private static final long MILLI = 1_000_000;
    private static final int MANY = 200_000;

    private record Arrival(int id, long timeNanos) {}

    @TempDir
    Path directory;

    private final List<Arrival> arrivals = new ArrayList<>();
    private final FrameListener<SizedFrame> listener = new FrameListener<>() {
        @Override
        public void delivered(int port, SizedFrame frame, long timeNanos) {
            arrivals.add(new Arrival(frame.id(), timeNanos));
        }
    };

    /** What follows a loss, and what follows a delivery, are each binomial in a two-state chain. */
    @ParameterizedTest
    @CsvSource({"loss 1% 25%, 0.2575, 0.0075", "loss gemodel 2% 30%, 0.7, 0.02", "loss state 5% 40%, 0.6, 0.05"})
    void losesInBurstsAsStated(String netem, double afterLoss, double afterDelivery) {
        play(link(netem), MANY, MILLI, 100);
        BitSet delivered = new BitSet();
        arrivals.forEach(arrival -> delivered.set(arrival.id()));

        Map<Boolean, List<Integer>> byPrevious =
                IntStream.range(1, MANY).boxed().collect(Collectors.partitioningBy(i -> delivered.get(i - 1)));
        byPrevious.forEach((wasDelivered, frames) -> Odds.assertBinomial(
                frames.stream().filter(i -> !delivered.get(i)).count(),
                frames.size(),
                wasDelivered ? afterDelivery : afterLoss));
    }

    @Test
    void gemodelLosesByTheOldStateAndFourStateByTheNew() {
        play(link("loss gemodel 100% 100%"), 4, MILLI, 100);
        play(link("loss state 0 0 0 0 100%"), 4, MILLI, 100);

        assertThat(arrivals).extracting(Arrival::id).containsExactly(0, 2, 1, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"normal", "pareto", "paretonormal"})
    void jitterHasItsMeanDeviationCutAndCorrelation(String distribution) {
        play(link("delay 50ms 10ms 30% distribution " + distribution), MANY, 200 * MILLI, 100);
        double[] delays = arrivals.stream()
                .mapToDouble(arrival -> (arrival.timeNanos() - arrival.id() * 200L * MILLI) / 1e6)
                .toArray();
        double error = 4.5 / Math.sqrt(MANY * 0.7 / 1.3); // correlated samples count for less

        assertThat(StatUtils.mean(delays)).isCloseTo(50, within(10 * error));
        assertThat(Math.sqrt(StatUtils.variance(delays)))
                .isCloseTo(10, within(10 * 2 * error)); // kurtosis is at most 16
        assertThat(StatUtils.max(delays)).isBetween(80.0, 90.0);
        assertThat(new PearsonsCorrelation()
                        .correlation(Arrays.copyOf(delays, MANY - 1), Arrays.copyOfRange(delays, 1, MANY)))
                .isCloseTo(0.3, within(4 * error));
    }

    @Test
    void netemsJitterReordersAndDelayAloneDropsNothing() {
        play(link("limit 10 delay 100ms 50ms"), 5000, MILLI, 100);

        assertThat(arrivals.stream().map(Arrival::timeNanos).toList())
                .hasSize(5000)
                .isSorted();
        assertThat(IntStream.range(1, 5000)
                        .filter(i -> arrivals.get(i).id() < arrivals.get(i - 1).id())
                        .count())
                .isGreaterThan(1000);
    }

    @Test
    void everyFifthFrameSkipsTheDelay() {
        play(link("delay 1s reorder 100% gap 5"), 10, MILLI, 100);

        assertThat(arrivals).extracting(Arrival::id).containsExactly(4, 9, 0, 1, 2, 3, 5, 6, 7, 8);
    }

    @Test
    void duplicatesHaveFatesOfTheirOwnAndAreAccountedFor() {
        Counters counters = play(link("duplicate 20% loss 50% corrupt 10%"), MANY, MILLI, 100);

        Odds.assertBinomial(counters.duplicated(), MANY, 0.2);
        Odds.assertBinomial(counters.delivered(), (int) (MANY + counters.duplicated()), 0.5);
        Odds.assertBinomial(counters.damaged(), (int) counters.delivered(), 0.1);
        assertThat(counters.delivered() + counters.lost()).isEqualTo(MANY + counters.duplicated());
    }

    @Test
    void slotsReleaseSoManyFramesAtATime() {
        play(link("", "slot", "10ms,frames=2"), 6, MILLI, 100);

        assertThat(arrivals)
                .extracting(arrival -> arrival.timeNanos() / MILLI)
                .containsExactly(0L, 10L, 10L, 20L, 20L, 30L);
    }

    @ParameterizedTest
    @CsvSource({
        "slot 10ms packets 2, 1, 10 10 20 20 30",
        "slot 10ms, 4, 10 10 10 22 22",
        "slot 10ms, 25, 10 35 60 85 110",
        "slot 10ms delay 3ms, 25, 10 35 60 85 110",
        "slot 10ms delay 12ms, 50, 22 72 122 172 222"
    })
    void netemsSlotStartsWhenAFrameWaits(String netem, long gapMillis, String expected) {
        play(link(netem), 5, gapMillis * MILLI, 100);

        assertThat(arrivals.stream().map(arrival -> Long.toString(arrival.timeNanos() / MILLI)))
                .containsExactly(expected.split(" ", -1));
    }

    /** 1.4 Mbit/s are left of 2, so the link is busy for all 5 seconds, and its queue stays nearly full. */
    @Test
    void netemsLossTakesNeitherTimeNorRoomInTheQueue() {
        Counters counters = play(link("rate 1mbit loss 30% limit 10"), 1000, 5 * MILLI, 1250);

        assertThat(counters.delivered()).isBetween(500L, 511L);
        assertThat(counters.delaySumNanos() / counters.delays()).isBetween(95e6, 110e6);
        Odds.assertBinomial(counters.lost(DropReason.CHANNEL), 1000, 0.3);
        assertThat(counters.inside()).isZero();
    }

    @Test
    void lossesBeforeTheRateAreToldInTheOrderOfTheFrames() {
        List<Integer> told = new ArrayList<>();
        FrameListener<SizedFrame> air = new FrameListener<>() {
            @Override
            public void transmitted(int port, SizedFrame frame, Transmission transmission, boolean arrives) {
                told.add(frame.id());
                assertThat(arrives || transmission.explain().contains("bad state"))
                        .isTrue();
            }
        };
        Engine<SizedFrame> link = link("rate 1mbit loss gemodel 20% 30%");
        IntStream.range(0, 500).forEach(i -> link.offer(0, new SizedFrame(i, 1250), i * MILLI, air));
        link.advance(TimedQueue.NEVER, air);

        assertThat(told).isEqualTo(IntStream.range(0, 500).boxed().toList());
        assertThat(link.counters(0).lost(DropReason.CHANNEL)).isGreaterThan(100);
    }

    @Test
    void withARateNetemsJitterKeepsTheOrderAndTheSpacing() {
        play(link("delay 50ms 20ms rate 8mbit"), 1000, 5 * MILLI, 1000);

        assertThat(arrivals).extracting(Arrival::id).isSorted().hasSize(1000);
        assertThat(IntStream.range(1, 1000)
                        .mapToLong(i -> arrivals.get(i).timeNanos()
                                - arrivals.get(i - 1).timeNanos())
                        .min())
                .hasValue(MILLI);
        assertThat(arrivals.stream()
                        .mapToLong(arrival -> arrival.timeNanos() - 5 * MILLI * arrival.id())
                        .min()
                        .orElseThrow())
                .isBetween(31 * MILLI, 51 * MILLI);
    }

    /** mahimahi charges 4 bytes more for each packet, against 1504 for a line: 34 packets of 40 bytes fit, and not 37. */
    @Test
    void aTraceChargesSmallPacketsAsMahimahiDoes() throws IOException {
        play(link("", "trace", Files.writeString(directory.resolve("t"), "1").toString()), 40, 0, 76);

        assertThat(arrivals).filteredOn(arrival -> arrival.timeNanos() == MILLI).hasSize(34);
    }

    @Test
    void cellsAndOverheadTakeTheirShareOfTheRate() {
        play(link("rate 8mbit 10 48 5"), 1, 0, 100);

        assertThat(arrivals).extracting(Arrival::timeNanos).containsExactly(3 * 53 * 1000L);
    }

    @Test
    void aQueueCanBeLimitedInBytes() {
        assertThat(play(link("rate 1mbit", "queue", "2.5kB"), 10, 0, 1000).lost(DropReason.QUEUE))
                .isEqualTo(7);
    }

    /** The frames here have 1000 bytes of IP packet, so three of them need 4 bytes more than two lines hold. */
    @Test
    void aTraceCountsBytesSpansLinesLosesWhatIsUnusedAndRepeats() throws IOException {
        Engine<SizedFrame> link = link(
                "",
                "trace",
                Files.writeString(directory.resolve("t"), "2\n2\n5\n10\n").toString());
        for (int i = 0; i < 4; i++) {
            link.offer(0, new SizedFrame(i, 1036), 0, listener);
        }
        link.offer(0, new SizedFrame(4, 1036), 6 * MILLI, listener);
        link.offer(0, new SizedFrame(5, 1036), 6 * MILLI, listener);
        link.offer(0, new SizedFrame(6, 1036), 1000 * MILLI, listener);
        link.advance(TimedQueue.NEVER, listener);

        assertThat(arrivals)
                .extracting(arrival -> arrival.timeNanos() / MILLI)
                .containsExactly(2L, 2L, 5L, 5L, 10L, 12L, 1000L);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, \ufeff",
        "UTF-16LE, \ufeff",
        "UTF-16BE, \ufeff",
        "UTF-16LE, ''",
        "UTF-32LE, \ufeff",
        "windows-1252, ''"
    })
    void aTraceOfJustOneIsTwelveMegabitsHoweverItWasSaved(String encoding, String mark) throws IOException {
        Path trace =
                Files.write(directory.resolve("t"), (mark + "# 12 Mbit/s \u00b5\r\n\r\n 1 \t\r\n").getBytes(encoding));
        play(link("", "trace", trace.toString()), 1000, 0, 1536);

        assertThat(arrivals).last().extracting(Arrival::timeNanos).isEqualTo(1000 * MILLI);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"5 4 | t:2: 4 is before", "1,5 | t:1: '1,5' is no whole number", "0 | no time above 0"})
    void aBadTraceIsRefusedWithItsLine(String lines, String message) throws IOException {
        Path trace = Files.writeString(directory.resolve("t"), lines.replace(' ', '\n'));

        assertThatThrownBy(() -> link("", "trace", trace.toString())).hasMessageContaining(message);
    }

    /** At twice the rate, the wait passes 5 ms at 10 ms. Drops then come after 100 ms, and 100/sqrt(n) ms apart. */
    @Test
    void codelDropsByItsControlLaw() {
        List<Long> drops = new ArrayList<>();
        Engine<SizedFrame> link = link("rate 8mbit", "aqm", "codel");
        for (int i = 0; i < 800; i++) {
            link.offer(0, new SizedFrame(i, 1000), i * MILLI / 2, listener);
            if (link.counters(0).lost(DropReason.AQM) > drops.size()) {
                drops.add(i / 2L);
            }
        }

        assertThat(drops).containsExactly(110L, 210L, 281L, 339L, 389L);
    }

    @Test
    void noChangeLosesOrReordersAFrameInFlight() {
        RunningPlan<SizedFrame> running = start("rate 10mbit delay 200ms");
        Engine<SizedFrame> link = running.engine();
        List<Settings> changes = List.of(
                SettingsTest.settings("delay", "0ms", "rate", "unlimited", "queue", "1000"),
                SettingsTest.settings("delay", "90ms", "jitter", "30ms", "rate", "4mbit"),
                SettingsTest.settings("channel", "gilbert-elliott:good=1s,bad=1s,ber-bad=0", "seed", "4"));
        for (int i = 0; i < 3000; i++) {
            link.offer(0, new SizedFrame(i, 1000), i * MILLI, listener);
            if (i % 100 == 99) {
                running.change(0, changes.get(i / 100 % 3));
            }
        }
        link.advance(TimedQueue.NEVER, listener);

        assertThat(arrivals)
                .extracting(Arrival::id)
                .isEqualTo(IntStream.range(0, 3000).boxed().toList());
    }

    @Test
    void aChannelThatIsChangedOftenKeepsItsState() {
        RunningPlan<SizedFrame> running = start("", "channel", "gilbert-elliott:good=100h,bad=100h,ber-bad=1");
        Engine<SizedFrame> link = running.engine();
        for (int i = 0; i < 100; i++) {
            link.offer(0, new SizedFrame(i, 10), i * MILLI, listener);
            running.change(
                    0, SettingsTest.settings("channel", "gilbert-elliott:good=" + (101 + i) + "h,bad=100h,ber-bad=1"));
        }

        assertThat(link.counters(0).lost()).isIn(0L, 100L);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "dot11g:rate=24,snr=25dB | DOT11G:rate=24,snr=-5dB | dot11g:rate=24,snr=10dB",
                "500ms | 1s | 0.75s",
                "loss:p=2%,before-rate | loss:p=4% | loss:p=3%",
                "2ms,before-rate | 4ms,reorder | 3ms,reorder",
                "loss:p=0 | loss:p=10% | loss:p=5%",
                "four-state:p13=0.01 | four-state:p13=3% | four-state:p13=2%",
                "ber:p=1e-5 | ber:p=3e-5 | ber:p=0.00002",
                "1mbit/s | 500kbit/s | 750kbit/s"
            })
    void rampsMeetHalfway(String from, String to, String half) {
        assertThat(Ramp.between(from, to, 0.5, false)).isEqualTo(half);
    }

    private Counters play(Engine<SizedFrame> link, int frames, long gapNanos, int bytes) {
        for (int i = 0; i < frames; i++) {
            link.offer(0, new SizedFrame(i, bytes), i * gapNanos, listener);
        }
        link.advance(TimedQueue.NEVER, listener);
        return link.counters(0);
    }

    private static Engine<SizedFrame> link(String netem, String... keysAndValues) {
        return start(netem, keysAndValues).engine();
    }

    private static RunningPlan<SizedFrame> start(String netem, String... keysAndValues) {
        Settings settings = Netem.translate(netem, note -> {}).with(SettingsTest.settings(keysAndValues));
        return Plan.link("test", settings, settings, List.of()).start();
    }
}

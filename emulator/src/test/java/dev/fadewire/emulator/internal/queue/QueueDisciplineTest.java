package dev.fadewire.emulator.internal.queue;

import static dev.fadewire.emulator.internal.queue.QueueRig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.fadewire.emulator.internal.Written;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.queue.QueueRig.Outcome;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** At 8 Mbit/s, a frame of 1000 bytes takes 1 ms. */
class QueueDisciplineTest {
    /** Flow 1's first frame is sent at once, and counts against its first quantum. */
    @Test
    void fqCodelGivesEachFlowAQuantumOfBytesInTurn() {
        QueueRig rig = new QueueRig("rate 8mbit aqm fq-codel:quantum=2000")
                .offer(6, 1, 1000, 0)
                .offer(12, 2, 500, 0)
                .finish();

        assertThat(rig.delivered)
                .extracting(each -> each.frame().flow())
                .containsExactly(1, 1, 2, 2, 2, 2, 1, 1, 2, 2, 2, 2, 1, 1, 2, 2, 2, 2);
    }

    @Test
    void aSparseFlowWaitsOnlyForTheFrameThatIsBeingSent() {
        QueueRig rig = new QueueRig("rate 8mbit aqm fq_codel").stream(400, 4, 0);
        IntStream.rangeClosed(1, 10).forEach(i -> rig.offer(1, 9, 100, 20L * i * MILLI));

        assertThat(rig.finish().deliveredOf(9)).hasSize(10).allMatch(each -> each.delayMillis() <= 1.1);
    }

    /** Flow 2 has one frame waiting at every turn, and would stay new for ever if an empty queue left the lists at once. */
    @Test
    void aFlowThatKeepsComingBackDoesNotStarveTheOthers() {
        QueueRig rig = new QueueRig("rate 8mbit aqm fq-codel:target=1s").offer(50, 1, 1000, 0);
        IntStream.range(0, 100).forEach(i -> rig.offer(1, 2, 1000, i * MILLI + MILLI / 2));

        assertThat(rig.deliveredOf(1).size()).isBetween(48, 50);
    }

    @Test
    void fqCodelDropsALoneFlowAsCodelDoes() {
        List<Outcome> byCodel =
                new QueueRig("rate 8mbit aqm codel").stream(1500, 1, MILLI / 2).finish().lost;

        assertThat(new QueueRig("rate 8mbit aqm fq-codel")
                        .stream(1500, 1, MILLI / 2).finish().lost)
                .isNotEmpty()
                .isEqualTo(byCodel);
    }

    @Test
    void anOverflowDropsHalfOfTheFattestFlowFromItsHead() {
        QueueRig rig = new QueueRig("rate 8mbit queue 20 aqm fq-codel")
                .offer(9, 1, 1000, 0)
                .offer(13, 2, 100, 0);

        assertThat(rig.lost).extracting(each -> each.frame().id()).containsExactly(1, 2, 3, 4);
        assertThat(rig.counters().lost(DropReason.QUEUE)).isEqualTo(4);
    }

    @Test
    void aFlowIsItsAddressesProtocolAndPorts() {
        String udp = "0800 4500001c 00010000 4011ffff 0a000001 0a000002 1388 1389 00080000";
        String six = "86dd 60000000 00081140" + " fd000000000000000000000000000001".repeat(2) + " 1388 1389 00080000";
        String firstFragment = udp.replace("00010000", "00012000");

        assertThat(Stream.of(
                                udp,
                                udp.replace("1388", "1387"),
                                udp.replace("1389", "1387"),
                                udp.replace("4011", "4006"),
                                udp.replace("0a000001", "0a000003"),
                                udp.replace("0a000002", "0a000003"),
                                six,
                                six.replace("1389", "1387"),
                                six.replace("01 1388", "02 1388"),
                                "0806 00010800")
                        .map(QueueDisciplineTest::flowOf))
                .doesNotHaveDuplicates();
        assertThat(flowOf("8100 0005" + udp.replace("4500001c 0001", "4503001c 0002")))
                .isEqualTo(flowOf(udp));
        assertThat(flowOf(udp.replace("00010000", "00010001").replace("1388", "abcd")))
                .isEqualTo(flowOf(firstFragment));
    }

    /** The integral term leaves no lasting error, so the mean wait is the target, and the excess is what is dropped. */
    @ParameterizedTest
    @CsvSource({"pie, 15", "pie:target=40ms, 40"})
    void pieHoldsTheWaitAtItsTarget(String aqm, double targetMillis) {
        QueueRig rig = new QueueRig("rate 8mbit aqm " + aqm).stream(50_000, 1, 4 * MILLI / 5);

        assertThat(rig.delivered.stream()
                        .skip(10_000)
                        .mapToDouble(each -> each.delayMillis() - 1)
                        .average()
                        .orElseThrow())
                .isCloseTo(targetMillis, within(1.0));
        assertThat(rig.counters().droppedByPie()).isCloseTo(10_000, within(100L));
        assertThat(rig.counters().lost()).isEqualTo(rig.counters().lost(DropReason.AQM));
    }

    @Test
    void pieSparesABurstAndDoesSoAgainAfterALongSilence() {
        QueueRig rig = new QueueRig("rate 8mbit aqm pie:max-burst=600ms").stream(2000, 1, MILLI / 2);
        long laterNanos = 100_000_000 * MILLI;
        assertThat(rig.lost.get(0).timeNanos()).isBetween(600 * MILLI, 630 * MILLI);

        rig.lost.clear();
        rig.offer(1, 0, 1000, laterNanos).stream(2000, 1, MILLI / 2);
        assertThat(rig.lost.get(0).timeNanos() - laterNanos).isBetween(585 * MILLI, 630 * MILLI);
    }

    /** Marks do not slow this sender, so PIE's probability passes a tenth, from where it drops. */
    @Test
    void ecnMarksInPlaceOfDrops() {
        Counters fq = new QueueRig("rate 8mbit ecn on aqm fq-codel")
                .stream(1000, 2, MILLI / 2).finish().counters();
        QueueRig pie = pieUntilItsFirstDrop();

        assertThat(fq.marked()).isPositive();
        assertThat(fq.delivered()).isEqualTo(1000);
        assertThat(pie.counters().marked()).isPositive();
        assertThat(pie.counters().droppedByPie()).isOne();
    }

    /** The targets are so long that no discipline has a reason of its own to drop. */
    @ParameterizedTest
    @ValueSource(strings = {"rate 6mbit", "rate 6mbit mac dcf"})
    void noChangeOfDisciplineLosesAFrameOrReordersAFlow(String link) {
        List<String> all = List.of(
                "none", "codel:target=1h", "fq-codel:target=1h", "fq-codel:target=1h,flows=2", "pie:max-burst=1h");
        QueueRig rig = new QueueRig(link + " queue unlimited");
        for (String from : all) {
            for (String to : all) {
                rig.change("aqm " + from).stream(50, 5, MILLI / 4);
                rig.change("aqm " + to).stream(50, 5, MILLI / 4);
            }
        }
        assertThat(rig.engine.backlog(0)).isGreaterThan(1000);

        assertThat(rig.finish().delivered).hasSize(2500);
        for (int flow = 0; flow < 5; flow++) {
            assertThat(rig.deliveredOf(flow).stream()
                            .map(each -> each.frame().id())
                            .toList())
                    .isSorted();
        }
    }

    @Test
    void aFrameThatPieHasMarkedKeepsItsMarkThroughAChange() {
        QueueRig kept = pieUntilItsFirstDrop();
        QueueRig changed = pieUntilItsFirstDrop();
        long before = changed.counters().marked();

        changed.change("aqm fq-codel").change("aqm none ecn off").finish();

        assertThat(changed.counters().marked())
                .isGreaterThan(before)
                .isEqualTo(kept.finish().counters().marked());
        assertThat(changed.lost).isEqualTo(kept.lost);
    }

    @Test
    void aLowerLimitCostsNoFrameThatWaits() {
        QueueRig rig = new QueueRig("rate 8mbit aqm fq-codel").stream(50, 2, 0);

        assertThat(rig.change("queue 5").offer(1, 3, 1000, 0).finish().lost)
                .extracting(each -> each.frame().id())
                .containsExactly(50);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rate 8mbit aqm fq-codel queue 100",
                "rate 8mbit,burst=1MB aqm pie",
                "rate 8mbit aqm pie",
                "rate 6mbit mac dcf aqm fq-codel",
                "rate 6mbit mac dcf aqm pie"
            })
    void aCopyDoesWhatItsOriginalDoes(String options) {
        QueueRig original = new QueueRig(options).stream(1000, 7, MILLI / 2);
        QueueRig copy = new QueueRig(original);

        original.stream(4000, 7, MILLI / 2).finish();
        copy.stream(4000, 7, MILLI / 2).finish();

        assertThat(copy.delivered).isEqualTo(original.delivered);
        assertThat(copy.lost).isNotEmpty().isEqualTo(original.lost);
    }

    @Test
    void anotherSeedGivesPieAnotherFuture() {
        QueueRig original = new QueueRig("rate 8mbit aqm pie").stream(1000, 1, MILLI / 2);
        QueueRig copy = new QueueRig(original);
        copy.engine.reseed(1);

        assertThat(copy.stream(1000, 1, MILLI / 2).lost).isNotEqualTo(original.stream(1000, 1, MILLI / 2).lost);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fq-codel queue 10", "fq-codel queue 2500B", "pie"})
    void lossesBeforeTheRateAreAllReportedAndInOrder(String aqm) {
        QueueRig rig = new QueueRig("rate 8mbit channel loss:p=20%,before-rate aqm " + aqm)
                .stream(3000, 1, MILLI / 3).finish();

        assertThat(rig.counters().lost()).isGreaterThan(rig.counters().lost(DropReason.CHANNEL));
        assertThat(rig.counters().inside()).isZero();
        assertThat(rig.transmitted).isSorted();
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "codel", "fq-codel", "pie"})
    void aSteadyOverloadAllocatesNothingForAFrame(String aqm) {
        Settings settings = Written.settings("rate 8mbit,burst=10kB queue 100 aqm " + aqm);
        Engine<Frame> link =
                Plan.link("test", settings, settings, List.of()).<Frame>start().engine();
        Frame[] frames = IntStream.range(0, 5)
                .mapToObj(flow -> new SyntheticFrame(flow, 1000, MacHeader.between(0, flow), 0))
                .toArray(Frame[]::new);
        FrameListener<Frame> listener = new FrameListener<>() {};
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = 0;
        for (int i = 0; i < 100_000; i++) {
            before = i == 50_000 ? threads.getCurrentThreadAllocatedBytes() : before;
            link.offer(0, frames[i % frames.length], i * MILLI / 2, listener);
        }

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(50_000);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "aqm | fqcodel | Did you mean 'fq-codel'?",
                "aqm | pie:interval=1s | Use one of: target, tupdate",
                "aqm | codel:flows=4 | unknown key 'flows'",
                "aqm | fq-codel:flows=0 | from 1 to 65536",
                "aqm | fq-codel:quantum=2MiB | at most 1MiB",
                "aqm | fq_codel target 5ms | need a colon",
                "aqm | pie:limit=100 | Give --queue",
                "queue | infinite | or unlimited",
                "rate | unlimited,burst=1kB | needs a rate",
                "rate | 1mbit,burst=0 | at least 1B"
            })
    void refusesBadTextsWithTheFix(String key, String text, String message) {
        assertThatThrownBy(() -> Settings.of(Map.of(key, text))).hasMessageContaining(message);
    }

    private static QueueRig pieUntilItsFirstDrop() {
        QueueRig rig = new QueueRig("rate 8mbit ecn on aqm pie");
        for (int i = 0; i < 10_000 && rig.lost.isEmpty(); i++) {
            rig.offer(1, 0, 1000, i * 19L * MILLI / 20);
        }
        return rig;
    }

    private static long flowOf(String hex) {
        ByteBuffer frame = ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
        return new NetworkView().wrap(frame, 2, frame.getChar(0)).flowHash();
    }
}

package dev.fadewire.analysis.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.capture.CaptureInterface;
import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures are written here from the standard's numbers, without the engine. */
class MacCheckTest {
    private static final MacAddress A = MacAddress.of("02:00:00:00:00:0a");
    private static final MacAddress B = MacAddress.of("02:00:00:00:00:0b");
    private static final MacAddress C = MacAddress.of("02:00:00:00:00:0c");
    private static final CaptureInterface MONITOR = CaptureInterface.of(LinkType.RADIOTAP);

    /** A frame so long after the end of the one before. */
    private static final class Sent {
        final Dot11Builder frame;
        final PhyRate rate;
        int gapMicros;
        int flags = RadiotapFlags.FCS_AT_END;
        boolean hasWrongFcs;

        Sent(int gapMicros, PhyRate rate, Dot11Builder frame) {
            this.gapMicros = gapMicros;
            this.rate = rate;
            this.frame = frame.withFcs();
        }
    }

    private final List<Sent> air = new ArrayList<>();

    /** Frames 1 to 20 are ten exchanges, 21 is unanswered, 22 its retry, and 24 to 27 an exchange with an RTS. More follow. */
    @BeforeEach
    void writeAFaultlessCapture() {
        for (int i = 0; i < 10; i++) {
            data(28 + 9 * i, i % 2 == 0 ? A : C, i / 2, 100 * (i + 1));
            answer(FrameKind.ACK, i % 2 == 0 ? A : C, 0);
        }
        data(55, A, 5, 300);
        data(103, A, 5, 300).flag(FrameFlag.RETRY, true);
        answer(FrameKind.ACK, A, 0);
        air.add(new Sent(
                46,
                PhyRate.ofMbit(24).orElseThrow(),
                Dot11Frame.builder(FrameKind.RTS).receiver(B).transmitter(A).durationId(352)));
        answer(FrameKind.CTS, A, 308);
        data(10, A, 6, 1508);
        answer(FrameKind.ACK, A, 0);
        data(37, C, 5, 200);
        answer(FrameKind.ACK, C, 0);
        for (int sequence = 6; sequence < 8; sequence++) {
            data(154, C, sequence, 400 + sequence);
            data(94, C, sequence, 400 + sequence).flag(FrameFlag.RETRY, true);
            answer(FrameKind.ACK, C, 0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"start", "end", "first-bit"})
    void isSilentOnItAndInfersWhatItsTimestampsMark(String mark) {
        CheckResult verdict = check(mark, 1);

        assertThat(verdict.violations()).isEmpty();
        assertThat(verdict.unjudged()).isEmpty();
        assertThat(verdict.timestamps()).isEqualTo(mark.equals("end") ? "end" : "start"); // all preambles are alike
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                fault("3 duration 44 us 60 us", air -> air.get(2).frame.durationId(60)),
                fault("4 duration 0 us 44 us", air -> air.get(3).frame.durationId(44)),
                fault("24 duration 352 us 300 us", air -> air.get(23).frame.durationId(300)),
                fault("25 duration 308 us 264 us", air -> air.get(24).frame.durationId(264)),
                fault("6 ack-early 10 us 5 us", air -> air.get(5).gapMicros = 5),
                fault("6 ack-late 10 us 20 us", air -> air.get(5).gapMicros = 20),
                fault("18 ack-late 10 us 150 us", air -> air.get(17).gapMicros = 150),
                fault("6 ack-address " + A + " " + B, air -> air.get(5).frame.receiver(B)),
                fault("6 ack-address " + A + " " + C, air -> air.get(5).frame.receiver(C)),
                fault("25 ack-address " + A + " " + C, air -> air.get(24).frame.receiver(C)),
                fault("7 difs at least 28 us 19 us", air -> air.get(6).gapMicros = 19),
                fault("26 nav at least 308 us 100 us", air -> {
                    air.subList(25, 27).clear();
                    air.get(25).gapMicros = 100;
                }),
                fault("22 retry-bit set clear", air -> air.get(21).frame.flag(FrameFlag.RETRY, false)),
                fault("22 retry-sequence 5 9", air -> air.get(21).frame.sequence(9)),
                fault("9 fcs-flag clear set", air -> air.get(8).flags |= RadiotapFlags.BAD_FCS),
                fault("9 fcs-flag set clear", air -> air.get(8).hasWrongFcs = true),
                fault("9 fcs-flag set clear", air -> air.get(8).flags = 0));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void findsAPlantedFaultAndNothingElse(String expected, Consumer<List<Sent>> plant) {
        plant.accept(air);

        for (String mark : List.of("start", "end")) {
            assertThat(check(mark, 1).violations())
                    .extracting(
                            each -> each.frame() + " " + each.rule().key() + " " + each.expected() + " " + each.found())
                    .containsExactly(expected);
        }
    }

    @Test
    void aVeryLateAckIsWrongOnlyWhereNoRetryCanHaveBeenMissed() {
        air.get(1).gapMicros = 900;
        assertThat(check("start", 1).violations()).isEmpty();

        air.subList(20, air.size()).clear();
        assertThat(check("start", 1).violations()).extracting(Violation::rule).containsExactly(Rule.ACK_LATE);
    }

    /** B has acknowledged A's frames, and so hears A. Nothing shows that of C. */
    @ParameterizedTest
    @CsvSource({"true, 4, 0, false", "true, 6, 1, false", "false, 6, 0, true"})
    void aHabitOfStartingInsideAnothersFramesIsAViolationOnlyIfTheyHearEachOther(
            boolean isB, int times, int violations, boolean isPointedOut) {
        for (int i = 0; i < times; i++) {
            data(200, A, 20 + i, 1400 + i);
            data(-100, isB ? B : C, 20 + i, 1400 + i).receiver(A);
        }
        CheckResult verdict = check("start", 1);

        assertThat(verdict.violations())
                .hasSize(violations)
                .allMatch(each ->
                        each.rule() == Rule.CARRIER_SENSE && each.found().equals("6"));
        assertThat(verdict.unjudged().containsKey(Rule.CARRIER_SENSE)).isEqualTo(isPointedOut);
    }

    @Test
    void findsAMacWhoseAnswersAreAllLate() {
        air.stream().filter(sent -> sent.frame.length() == 14).forEach(sent -> sent.gapMicros = 28);

        assertThat(check("start", 1).violations()).hasSize(16).allMatch(each -> each.rule() == Rule.ACK_LATE);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 100, 1000})
    void aCoarseClockRaisesNoAlarmAndLeavesTheOtherRules(int tickMicros) {
        air.get(21).frame.flag(FrameFlag.RETRY, false);
        CheckResult verdict = check("start", tickMicros);

        assertThat(verdict.violations()).extracting(Violation::rule).containsExactly(Rule.RETRY_BIT);
        assertThat(verdict.unjudged().get(Rule.ACK_EARLY)).contains("too coarse");
    }

    @Test
    void aMonitorThatMissesAnyOneOrTwoFramesRaisesNoAlarm() {
        List<CapturedFrame> frames = capture("start", 1);
        for (int first = 0; first < frames.size(); first++) {
            for (int second = first; second < frames.size(); second++) {
                List<CapturedFrame> heard = new ArrayList<>(frames);
                heard.removeAll(List.of(frames.get(first), frames.get(second)));

                assertThat(judge(heard).violations())
                        .as("without %d and %d", first + 1, second + 1)
                        .isEmpty();
            }
        }
    }

    /** A station's own captures of ns-3, which lack what others sent while it was sending. */
    @ParameterizedTest
    @ValueSource(strings = {"rts-same-slot", "nav-after-unanswered-rts", "qos-association"})
    void whatAnUnseenFrameOrATxopExplainsIsNoViolation(String name) throws IOException {
        MacCheck check = new MacCheck();
        try (CaptureReader reader = CaptureReader.open(Path.of("src/test/resources/captures", name + ".pcap"))) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                check.add(frame);
            }
        }
        CheckResult verdict = check.judge(DcfConfig.DEFAULTS);

        assertThat(verdict.violations()).isEmpty();
        assertThat(verdict.timestamps()).isEqualTo("start-if-sent");
    }

    private static Arguments fault(String expected, Consumer<List<Sent>> plant) {
        return Arguments.of(expected, plant);
    }

    private Dot11Builder data(int gapMicros, MacAddress from, int sequence, int bytes) {
        air.add(new Sent(
                gapMicros,
                PhyRate.OFDM_54,
                Dot11Frame.builder(FrameKind.DATA)
                        .receiver(B)
                        .transmitter(from)
                        .sequence(sequence)
                        .durationId(44)
                        .body(ByteBuffer.allocate(bytes))));
        return air.get(air.size() - 1).frame;
    }

    private void answer(FrameKind kind, MacAddress to, int duration) {
        air.add(new Sent(
                10,
                PhyRate.ofMbit(24).orElseThrow(),
                Dot11Frame.builder(kind).receiver(to).durationId(duration)));
    }

    private CheckResult check(String mark, int tickMicros) {
        return judge(capture(mark, tickMicros));
    }

    private static CheckResult judge(List<CapturedFrame> frames) {
        MacCheck check = new MacCheck();
        frames.forEach(check::add);
        return check.judge(DcfConfig.DEFAULTS);
    }

    private List<CapturedFrame> capture(String mark, int tickMicros) {
        List<CapturedFrame> frames = new ArrayList<>();
        long endMicros = 0;
        for (Sent sent : air) {
            byte[] mpdu = sent.frame.toBytes();
            mpdu[mpdu.length - 1] ^= (byte) (sent.hasWrongFcs ? 1 : 0);
            long startMicros = endMicros + sent.gapMicros;
            endMicros = startMicros + 26 + 4 * (long) Math.ceil((22 + 8 * mpdu.length) / (4 * sent.rate.mbit()));
            long stamp = mark.equals("end") ? endMicros : mark.equals("start") ? startMicros : startMicros + 20;
            byte[] radiotap = Radiotap.builder()
                    .set(RadiotapField.FLAGS, sent.flags)
                    .set(RadiotapField.RATE, (long) (2 * sent.rate.mbit()))
                    .toBytes();
            frames.add(CapturedFrame.of(
                    MONITOR,
                    stamp / tickMicros * tickMicros * 1000,
                    ByteBuffer.allocate(radiotap.length + mpdu.length)
                            .put(radiotap)
                            .put(mpdu)
                            .flip()));
        }
        return frames;
    }
}

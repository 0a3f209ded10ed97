package dev.fadewire.analysis.internal.trace;

import static dev.fadewire.analysis.internal.trace.TextTraceReaderTest.bitsOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.capture.CaptureInterface;
import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TracesTest {
    private static final MacAddress SENDER = MacAddress.of("02:00:00:00:00:01");
    private static final MacAddress RECEIVER = MacAddress.of("02:00:00:00:00:02");

    @TempDir
    Path directory;

    /** A tilde stands for a line break. All these texts describe the same trace. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            quoteCharacter = '`',
            value = {
                "1~1~0~0~1~0~1                                                                   ! NaN",
                "Trace 7 from the hall~~1100~101~~                                               ! NaN",
                "1,1,0,0,1,0,1                                                                   ! NaN",
                "received~1~1~0~0~1~0~1~total: 4                                                 ! NaN",
                "lost~0~0~1~1~0~1~0                                                              ! NaN",
                "TRUE~TRUE~FALSE~FALSE~TRUE~FALSE~TRUE                                           ! NaN",
                "10 1~11 0~14 1~16 1                                                             ! NaN",
                "# seq rssi~7 -80~8 -81~8 -81~13 -79~11 -80                                      ! NaN",
                "65533~65534~1~3                                                                 ! NaN",
                "time,received~0.00,1~0.02,1~0.04,0~0.06,0~0.08,1~0.10,0~0.12,1                  ! 20",
                "0.00,1~0.02,1~0.04,0~0.06,0~0.08,1~0.10,0~0.12,1                                ! 20",
                "Hall;;~Time (ms);Lost;~0;0;~2,5;0;~5;1;~;;~7,5;1;~10;0;~12,5;1;~15;0;           ! 2.5",
                "\"seq\",\"timestamp\"~1,2026-01-01 10:00:00~2,2026-01-01 10:00:01~5,2026-01-01 10:00:04~7,2026-01-01 10:00:06 ! 1000",
                "time,Lost frames~0.1,0~0.2,0~0.3,1~0.4,1~0.5,0~0.6,1~0.7,0 ! 100",
                "seq,rtt_ms~1,3.5~2,4~3,~4,~5,9~6,~7,2 ! NaN",
                "21 22 25 27 ! NaN",
                "time_s~0.1~0.2~0.5~0.7                                                          ! 100",
                "Pinging h with 32 bytes of data:~Reply from h: TTL=64~Reply from h: TTL=64~Request timed out.~Reply from g: Destination host unreachable.~Reply from h: TTL=64~Request timed out.~Reply from h: TTL=64 ! NaN"
            })
    void readsTextAsPeopleSaveIt(String text, double spacingMillis) throws IOException {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16)) {
                Trace trace = read(text.replace("~", lineEnd), charset);

                assertThat(bitsOf(trace)).isEqualTo("1100101");
                assertThat(trace.spacingNanos() / 1e6).isCloseTo(spacingMillis, within(1e-3));
            }
        }
    }

    @Test
    void pingsLostAtEitherEndCountAndItsErrorsAndDuplicatesDoNot() throws IOException {
        Trace trace = read("""
                PING 192.0.2.2 (192.0.2.2) 56(84) bytes of data.
                64 bytes from 192.0.2.2: icmp_seq=2 ttl=64 time=0.1 ms
                64 bytes from 192.0.2.2: icmp_seq=2 ttl=64 time=0.2 ms (DUP!)
                From 192.0.2.1 icmp_seq=3 Destination Host Unreachable
                64 bytes from 192.0.2.2: icmp_seq=4 ttl=64 time=0.1 ms

                --- 192.0.2.2 ping statistics ---
                6 packets transmitted, 2 received, +1 duplicates, +1 errors, 66% packet loss, time 1000ms
                """, UTF_8);

        assertThat(bitsOf(trace)).isEqualTo("010100");
        assertThat(trace.spacingNanos()).isEqualTo(200e6);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            value = {
                "1~0~l~1 ! t:3: 'l'",
                "hello~world ! no trace in it",
                "seq,received~1,1~2,#N/A~3,0 ! empty or unclear",
                "5~3~9~1~4 ! no column",
                "1~2~900000000000 ! sequence numbers"
            })
    void refusesWhatIsNoTrace(String text, String phrase) {
        assertThatThrownBy(() -> read(text.replace('~', '\n'), UTF_8))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(phrase);
    }

    @Test
    void aCaptureHasATraceForEachCounterAndRate() {
        CaptureFlows flows = new CaptureFlows();
        int[][] frames = { // sequence number, TID, Mbit/s, retry
            {4093, 0, 54, 0},
            {4094, 0, 54, 0},
            {7, 5, 54, 0},
            {4094, 0, 54, 1},
            {4095, 0, 54, 1},
            {1, 0, 6, 0},
            {2, 0, 54, 0},
            {2, 0, 54, 0},
            {9, 5, 54, 0},
            {4, 0, 54, 0}
        };
        for (int i = 0; i < frames.length; i++) {
            byte[] radiotap = Radiotap.builder()
                    .set(RadiotapField.RATE, 2L * frames[i][2])
                    .toBytes();
            byte[] mpdu = Dot11Frame.builder(FrameKind.QOS_DATA)
                    .transmitter(SENDER)
                    .receiver(RECEIVER)
                    .sequence(frames[i][0])
                    .qosControl(frames[i][1])
                    .flag(FrameFlag.RETRY, frames[i][3] == 1)
                    .toBytes();
            flows.add(CapturedFrame.of(
                    CaptureInterface.of(LinkType.RADIOTAP),
                    i * 1_000_000L,
                    ByteBuffer.allocate(100).put(radiotap).put(mpdu).flip()));
        }

        assertThat(flows.traces())
                .extracting(trace -> trace.origin().replaceFirst(".*, ", "") + ": " + bitsOf(trace))
                .containsExactly("TID 0 at 54 Mbit/s: 1100101", "TID 5 at 54 Mbit/s: 101", "TID 0 at 6 Mbit/s: 1");
        assertThat(flows.traces().get(0).doubts()).singleElement().asString().startsWith("2 of the lost frames");
        assertThat(flows.traces().get(1).doubts()).isEmpty();
    }

    @Test
    void beaconsAreCountedByTheirIntervalAndNotByNumbersThatOtherFramesUsed() throws IOException {
        CaptureFlows flows = new CaptureFlows();
        try (CaptureReader reader = CaptureReader.open(Path.of("src/test/resources/captures/beacons-only.pcap"))) {
            for (int i = 0; i < 30; i++) {
                CapturedFrame frame = reader.next();
                if (i != 7) {
                    flows.add(frame);
                }
            }
        }

        assertThat(flows.traces())
                .extracting(TextTraceReaderTest::bitsOf)
                .containsExactly("1".repeat(7) + "0" + "1".repeat(22));
    }

    private Trace read(String text, Charset charset) throws IOException {
        return TextTraceReader.read(Files.writeString(directory.resolve("t"), text, charset), "t", FormatHints.NONE)
                .get(0);
    }
}

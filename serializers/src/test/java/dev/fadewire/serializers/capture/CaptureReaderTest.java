package dev.fadewire.serializers.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.Hex;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.internal.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureReaderTest {
    private static final String SECTION_BE = "0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c";
    private static final String SECTION_LE = "0a0d0d0a 1c000000 4d3c2b1a 01000000 ffffffffffffffff 1c000000";
    private static final String PCAP_LE = "d4c3b2a1 02000400 0000000000000000 ffff0000 01000000";

    @ParameterizedTest
    @CsvSource({
        "d4c3b2a1 02000400 0000000000000000 02000000 7f000000  01000000 02000000 02000000 09000000 abcd, 1000002000",
        "a1b2c3d4 00020004 0000000000000000 00000002 0000007f  00000001 00000002 00000002 00000009 abcd, 1000002000",
        "4d3cb2a1 02000400 0000000000000000 02000000 7f000024  01000000 02000000 02000000 09000000 abcd, 1000000002",
        "a1b23c4d 00020004 0000000000000000 00000002 0000007f  ffffffff 00000002 00000002 00000009 abcd, 4294967295000000002",
        "34cdb2a1 02000400 0000000000000000 02000000 7f000000  01000000 02000000 02000000 09000000 0000000000000000 abcd, 1000002000"
    })
    void readsEachKindOfPcap(String hex, long timeNanos) throws IOException {
        assertThat(readAll(Hex.array(hex)))
                .containsExactly(new CapturedFrame(
                        new CaptureInterface(0, LinkType.RADIOTAP, 2, ""), timeNanos, Hex.bytes("abcd"), 9, List.of()));
    }

    /** The ticks are 2^32 + 1024, and the offset 10 seconds. */
    @ParameterizedTest
    @CsvSource({
        "00, 4294968330000000000",
        "03, 4294978320000000",
        "09, 14294968320",
        "0c, 10004294968",
        "8a, 4194315000000000",
        "7f, 10000000000"
    })
    void readsAnyTimestampResolution(String resolution, long timeNanos) throws IOException {
        String hex = SECTION_BE
                + "00000001 00000028 00010000 00000000 0009 0001" + resolution
                + "000000 000e 0008 000000000000000a 00000028"
                + "00000006 00000020 00000000 00000001 00000400 00000000 00000000 00000020";

        assertThat(readAll(Hex.array(hex))).extracting(CapturedFrame::timeNanos).containsExactly(timeNanos);
    }

    @Test
    void readsSectionsOfBothOrdersAndSkipsUnknownBlocks() throws IOException {
        String hex = SECTION_BE
                + "00000001 00000014 00690000 00000001 00000014"
                + "00abcdef 00000010 01020304 00000010"
                + "00000003 00000014 00000003 aa000000 00000014"
                + SECTION_LE
                + "01000000 14000000 01000000 00000000 14000000"
                + "02000000 2c000000 0000 0500 00000000 07000000 01000000 01000000 bb000000 0100 0200 68690000 2c000000";

        assertThat(readAll(Hex.array(hex)))
                .containsExactly(
                        new CapturedFrame(
                                new CaptureInterface(0, LinkType.DOT11, 1, ""), 0, Hex.bytes("aa"), 3, List.of()),
                        new CapturedFrame(
                                CaptureInterface.of(LinkType.ETHERNET), 7000, Hex.bytes("bb"), 1, List.of("hi")));
    }

    @Test
    void readsJoinedGzipMembersThatArriveAByteAtATime() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (String member : List.of(PCAP_LE, "01000000 00000000 01000000 01000000 aa")) {
            try (OutputStream out = new GZIPOutputStream(packed)) {
                out.write(Hex.array(member));
            }
        }
        InputStream slow = new ByteArrayInputStream(packed.toByteArray()) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(1, length));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };

        assertThat(CaptureReader.open(slow).next().data()).isEqualTo(Hex.bytes("aa"));
    }

    @Test
    void yieldsTheWholeFramesOfACutCaptureAndThenTheOffset() throws IOException {
        String frame = "01000000 00000000 02000000 02000000 aabb";
        CaptureReader reader =
                CaptureReader.open(new ByteArrayInputStream(Hex.array(PCAP_LE + frame + frame.substring(0, 38))));

        assertThat(reader.next().data()).isEqualTo(Hex.bytes("aabb"));
        assertThatThrownBy(reader::next)
                .isInstanceOfSatisfying(
                        TruncatedCaptureException.class,
                        cut -> assertThat(cut.offset()).isEqualTo(42));
    }

    @ParameterizedTest
    @CsvSource({
        "'', empty",
        "68656c6c6f, not a pcap or pcapng",
        PCAP_LE + "0000000000000000 ffffffff ffffffff, claims 4294967295 bytes",
        PCAP_LE + "0000000000000000 00000000 01000001, limit is 16777216",
        SECTION_LE + "06000000 00000010, claims 268435456 bytes",
        SECTION_LE + "06000000 00000000, too few",
        SECTION_LE + "99000000 0c000000 10000000, ends with 16",
        SECTION_LE + "03000000 10000000 00000000 10000000, interface 0"
    })
    void refusesAtOnce(String hex, String message) {
        assertThatThrownBy(() -> readAll(Hex.array(hex)))
                .isExactlyInstanceOf(FormatException.class)
                .hasMessageContaining(message);
    }

    static List<CapturedFrame> readAll(byte[] capture) throws IOException {
        List<CapturedFrame> frames = new ArrayList<>();
        try (CaptureReader reader = CaptureReader.open(new ByteArrayInputStream(capture))) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                ByteBuffer copy = ByteBuffer.wrap(Bytes.toArray(frame.data()));
                frames.add(new CapturedFrame(
                        frame.source(), frame.timeNanos(), copy, frame.originalLength(), frame.comments()));
            }
        }
        return frames;
    }
}

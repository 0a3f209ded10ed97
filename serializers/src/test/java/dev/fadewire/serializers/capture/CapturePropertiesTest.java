package dev.fadewire.serializers.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.serializers.Fuzzing;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class CapturePropertiesTest {
    @Provide
    Arbitrary<List<CapturedFrame>> frames() {
        return Combinators.combine(
                        Arbitraries.longs().between(0, 4_000_000_000_000_000_000L),
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(70),
                        Arbitraries.integers().between(0, 2000),
                        Arbitraries.strings()
                                .withCharRange('\1', '\u20ac')
                                .ofMaxLength(9)
                                .list()
                                .ofMaxSize(2))
                .as((time, data, cut, comments) -> new CapturedFrame(
                        new CaptureInterface(0, 127, 100, "wlan\u00e9"),
                        time,
                        ByteBuffer.wrap(data),
                        data.length + cut,
                        comments))
                .list()
                .ofMaxSize(6);
    }

    @Property
    void pcapngKeepsAll(@ForAll("frames") List<CapturedFrame> frames) throws IOException {
        assertThat(CaptureReaderTest.readAll(write(CaptureFormat.PCAPNG, frames)))
                .isEqualTo(frames);
    }

    @Property
    void pcapKeepsAllButNamesAndComments(@ForAll("frames") List<CapturedFrame> frames) throws IOException {
        CaptureInterface nameless = new CaptureInterface(0, 127, 100, "");

        assertThat(CaptureReaderTest.readAll(write(CaptureFormat.PCAP, frames)))
                .isEqualTo(frames.stream()
                        .map(frame -> new CapturedFrame(
                                nameless, frame.timeNanos(), frame.data(), frame.originalLength(), List.of()))
                        .toList());
    }

    @Property(tries = 20_000)
    void harmGivesATypedErrorAndNoLargeAllocation(
            @ForAll("frames") List<CapturedFrame> frames,
            @ForAll CaptureFormat format,
            @ForAll boolean gzip,
            @ForAll long seed)
            throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = gzip ? new GZIPOutputStream(bytes) : bytes) {
            out.write(write(format, frames));
        }
        byte[] harmed = Fuzzing.to(bytes.toByteArray(), seed);

        Fuzzing.assertSurvives(() -> CaptureReaderTest.readAll(harmed));
    }

    private static byte[] write(CaptureFormat format, List<CapturedFrame> frames) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (CaptureWriter writer = format == CaptureFormat.PCAP
                ? CaptureWriter.pcap(out, new CaptureInterface(0, 127, 100, ""))
                : CaptureWriter.pcapng(out)) {
            for (CapturedFrame frame : frames) {
                writer.write(frame);
            }
        }
        return out.toByteArray();
    }
}

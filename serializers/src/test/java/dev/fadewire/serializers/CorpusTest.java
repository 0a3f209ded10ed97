package dev.fadewire.serializers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.ManagementFrame;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.internal.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Public captures, from the folder {@code captures} in FADEWIRE_CORPUS. */
class CorpusTest {
    @Test
    void everyDot11FrameIsWrittenBackByteForByte() throws IOException {
        String corpus = System.getenv("FADEWIRE_CORPUS");
        assumeTrue(corpus != null, "FADEWIRE_CORPUS names no folder of public captures");
        int frames = 0;
        try (Stream<Path> files = Files.list(Path.of(corpus, "captures"))) {
            for (Path file :
                    files.filter(path -> !path.toString().endsWith(".tsv")).toList()) {
                frames += writeBack(file);
            }
        }

        assertThat(frames).isPositive();
    }

    private static int writeBack(Path file) throws IOException {
        int frames = 0;
        try (CaptureReader reader = CaptureReader.open(file)) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                Optional<RadioFrame> radio = RadioFrame.find(frame.linkType(), frame.data(), frame.originalLength());
                if (radio.isPresent()) {
                    assertWrittenBack(radio.get(), frame.data(), file.getFileName() + ", 802.11 frame " + ++frames);
                }
            }
        }
        return frames;
    }

    /** Builds each header from its parsed values. A driver's padding is no part of the frame. */
    private static void assertWrittenBack(RadioFrame radio, ByteBuffer captured, String where) throws FormatException {
        radio.radiotap()
                .ifPresent(header -> assertThat(header.toBuilder().toBytes())
                        .as(where)
                        .isEqualTo(Bytes.toArray(captured.slice(radio.offset() - header.length(), header.length()))));
        Dot11Frame frame = radio.frame();
        Dot11Builder builder = frame.toBuilder();
        if (radio.fcs() == Fcs.Status.GOOD) {
            builder.withFcs();
        }
        if (frame instanceof ManagementFrame management && radio.fcs() != Fcs.Status.BAD) {
            builder.body(management.fixedFields());
            management.elements().forEach(builder::append);
        }
        ByteBuffer expected = ByteBuffer.allocate(captured.limit())
                .put(captured.slice(radio.offset(), frame.headerLength()))
                .put(Bytes.from(captured, radio.offset() + frame.headerLength() + radio.paddingBytes()))
                .flip();
        int badFcsBytes = radio.hasFcs() && radio.fcs() == Fcs.Status.BAD ? Fcs.BYTES : 0;

        assertThat(builder.toBytes())
                .as(where)
                .isEqualTo(Bytes.toArray(expected.limit(expected.limit() - badFcsBytes)));
    }
}

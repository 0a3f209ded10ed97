package dev.fadewire.cli.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.capture.CaptureInterface;
import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CaptureWriter;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.internal.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** Numbered Ethernet frames, and captures of them. */
public final class Frames {
    public static final long EPOCH_NANOS = 1_700_000_000_000_000_000L;

    private Frames() {}

    /** Of a type for experiments, which no dissector finds fault with. */
    public static byte[] numbered(int number, int length) {
        return ByteBuffer.allocate(length)
                .put(HexFormat.of().parseHex("02000000000202000000000188b5"))
                .putInt(number)
                .array();
    }

    public static int numberOf(byte[] frame) {
        return ByteBuffer.wrap(frame).getInt(14);
    }

    /** A pcap file with a frame every millisecond. */
    public static Path pcap(Path file, int count, int length) throws IOException {
        return write(
                file,
                LinkType.ETHERNET,
                IntStream.range(0, count).mapToObj(i -> numbered(i, length)).toList());
    }

    public static byte[] join(byte[] header, byte[] frame) {
        return ByteBuffer.allocate(header.length + frame.length)
                .put(header)
                .put(frame)
                .array();
    }

    public static Path write(Path file, int linkType, List<byte[]> frames) throws IOException {
        CaptureInterface source = CaptureInterface.of(linkType);
        try (CaptureWriter writer = CaptureWriter.pcap(Files.newOutputStream(file), source)) {
            for (int i = 0; i < frames.size(); i++) {
                writer.write(CapturedFrame.of(source, EPOCH_NANOS + i * 1_000_000L, ByteBuffer.wrap(frames.get(i))));
            }
        }
        return file;
    }

    public static List<byte[]> read(Path capture) throws IOException {
        List<byte[]> frames = new ArrayList<>();
        try (CaptureReader reader = CaptureReader.open(capture)) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                frames.add(Bytes.toArray(frame.data()));
            }
        }
        return frames;
    }

    /** Frames of one length back to back, for socat to send. The file's name ends in that length. */
    public static Path backToBack(Path directory, String name, List<byte[]> frames) throws IOException {
        Path file = directory.resolve(name + "." + frames.get(0).length);
        try (OutputStream out = Files.newOutputStream(file)) {
            for (byte[] frame : frames) {
                out.write(frame);
            }
        }
        return file;
    }

    public static JsonNode json(Path file) throws IOException {
        return new ObjectMapper().readTree(file.toFile());
    }

    /** Reads a summary, and checks that it accounts for every frame. */
    public static JsonNode summary(Path file) throws IOException {
        JsonNode summary = json(file);
        long lost =
                summary.get("lost").valueStream().mapToLong(JsonNode::asLong).sum();
        assertThat(summary.get("delivered").asLong()
                        + lost
                        + summary.get("inside").asLong())
                .isEqualTo(summary.get("received").asLong()
                        + summary.get("duplicated").asLong());
        return summary;
    }

    /** A count lies within 4.5 standard deviations of the binomial mean. */
    public static void assertShare(long hits, long trials, double probability) {
        double deviation = Math.sqrt(trials * probability * (1 - probability));
        assertThat((double) hits).as("hits of %d", trials).isCloseTo(trials * probability, within(4.5 * deviation));
    }
}

package dev.fadewire.serializers.capture;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a capture in constant memory. The format is told from the content: pcap in either byte order with micro- or
 * nanoseconds, or pcapng with any sections and interfaces, each also under gzip. Blocks that hold no frame are skipped.
 *
 * <pre>{@code
 * try (CaptureReader reader = CaptureReader.open(path)) {
 *     for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
 *         ...
 *     }
 * }
 * }</pre>
 */
public sealed interface CaptureReader extends Closeable permits PcapReader, PcapngReader {
    /** A record, or a frame's original length, that claims more than these 16 MiB is refused without being read. */
    int MOST_RECORD_BYTES = 16 << 20;

    static CaptureReader open(Path file) throws IOException {
        InputStream in = Files.newInputStream(file);
        try {
            return open(in);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Takes over the stream, which needs no buffer of its own. */
    static CaptureReader open(InputStream in) throws IOException {
        RecordInput input = RecordInput.open(in);
        if (!input.beginRecord()) {
            throw new FormatException("it is empty, so it is not a pcap or pcapng capture");
        }
        int magic = input.peekMagic();
        if (magic == PcapngBlocks.SECTION_HEADER) {
            return new PcapngReader(input);
        }
        if (PcapReader.isMagic(magic) || PcapReader.isMagic(Integer.reverseBytes(magic))) {
            return new PcapReader(input, magic);
        }
        throw new FormatException(String.format("it starts with %08x, so it is not a pcap or pcapng capture", magic));
    }

    CaptureFormat format();

    /** The interfaces that the current section has declared so far. */
    List<CaptureInterface> interfaces();

    /**
     * The next frame, or null at the end. Its bytes are valid until the next call.
     *
     * @throws TruncatedCaptureException if the capture ends in the middle of a record
     * @throws FormatException if a record is malformed or too long
     */
    @Nullable
    CapturedFrame next() throws IOException;
}

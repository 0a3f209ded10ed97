package dev.fadewire.serializers.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads pcap.
 *
 * <pre>
 * file:   | magic (4) | version (4) | unused (8) | snap length (4) | FCS bits and link type (4) |
 * record: | seconds (4) | fraction (4) | captured length (4) | original length (4) | data ...
 * </pre>
 */
final class PcapReader implements CaptureReader {
    static final int NANOSECOND_MAGIC = 0xa1b23c4d;
    static final int FILE_HEADER_BYTES = 24;
    static final int RECORD_HEADER_BYTES = 16;

    private static final int MICROSECOND_MAGIC = 0xa1b2c3d4;

    /** A patched libpcap, which some routers still have, adds eight bytes to each record's header. */
    private static final int PATCHED_MAGIC = 0xa1b2cd34;

    private final RecordInput input;
    private final CaptureInterface source;
    private final int nanosPerTick;
    private final int recordHeaderBytes;

    PcapReader(RecordInput input, int magicInNetworkOrder) throws IOException {
        this.input = input;
        input.order(isMagic(magicInNetworkOrder) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        ByteBuffer header = input.take(FILE_HEADER_BYTES);
        nanosPerTick = header.getInt(0) == NANOSECOND_MAGIC ? 1 : 1000;
        recordHeaderBytes = RECORD_HEADER_BYTES + (header.getInt(0) == PATCHED_MAGIC ? 8 : 0);
        source = new CaptureInterface(0, header.getInt(20) & 0xffff, header.getInt(16), "");
    }

    static boolean isMagic(int magic) {
        return magic == MICROSECOND_MAGIC || magic == NANOSECOND_MAGIC || magic == PATCHED_MAGIC;
    }

    @Override
    public CaptureFormat format() {
        return CaptureFormat.PCAP;
    }

    @Override
    public List<CaptureInterface> interfaces() {
        return List.of(source);
    }

    @Override
    public @Nullable CapturedFrame next() throws IOException {
        if (!input.beginRecord()) {
            return null;
        }
        ByteBuffer header = input.take(recordHeaderBytes);
        long timeNanos = Integer.toUnsignedLong(header.getInt(0)) * 1_000_000_000
                + Integer.toUnsignedLong(header.getInt(4)) * nanosPerTick;
        int captured = input.checkLength(header.getInt(8));
        int original = Math.max(captured, input.checkLength(header.getInt(12)));
        return new CapturedFrame(source, timeNanos, input.take(captured), original, List.of());
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}

package dev.fadewire.serializers.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads pcapng. Each section has its own byte order and its own interfaces. */
final class PcapngReader implements CaptureReader {
    private static final int MOST_INTERFACES = 1 << 16;
    private static final int FRAMING_BYTES = 12;

    private final RecordInput input;
    private final List<CaptureInterface> interfaces = new ArrayList<>();
    private final List<TimestampScale> scales = new ArrayList<>();

    /** A simple packet block has no time, and gets that of the frame before it. */
    private long lastTimeNanos;

    PcapngReader(RecordInput input) throws IOException {
        this.input = input;
        readBlock();
    }

    @Override
    public CaptureFormat format() {
        return CaptureFormat.PCAPNG;
    }

    @Override
    public List<CaptureInterface> interfaces() {
        return List.copyOf(interfaces);
    }

    @Override
    public @Nullable CapturedFrame next() throws IOException {
        CapturedFrame frame = null;
        while (frame == null && input.beginRecord()) {
            frame = readBlock();
        }
        return frame;
    }

    @Override
    public void close() throws IOException {
        input.close();
    }

    private @Nullable CapturedFrame readBlock() throws IOException {
        ByteBuffer head = input.take(8);
        int type = head.getInt(0);
        int length = head.getInt(4);
        if (type == PcapngBlocks.SECTION_HEADER) {
            ByteOrder before = head.order();
            length = beginSection().equals(before) ? length : Integer.reverseBytes(length);
        }
        ByteBuffer body = body(length);
        switch (type) {
            case PcapngBlocks.SECTION_HEADER -> checkVersion(body);
            case PcapngBlocks.INTERFACE -> addInterface(body);
            case PcapngBlocks.ENHANCED_PACKET, PcapngBlocks.OBSOLETE_PACKET -> {
                return packet(body, type == PcapngBlocks.OBSOLETE_PACKET);
            }
            case PcapngBlocks.SIMPLE_PACKET -> {
                return simplePacket(body);
            }
            default -> {} // names, statistics, secrets, and blocks yet to be defined
        }
        return null;
    }

    private ByteOrder beginSection() throws IOException {
        int magic = input.peekMagic();
        boolean bigEndian = magic == PcapngBlocks.BYTE_ORDER_MAGIC;
        if (!bigEndian && Integer.reverseBytes(magic) != PcapngBlocks.BYTE_ORDER_MAGIC) {
            input.take(Integer.BYTES); // a capture that ends here is cut off, not malformed
            throw input.malformed("starts a section without the byte-order magic");
        }
        ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        input.order(order);
        interfaces.clear();
        scales.clear();
        return order;
    }

    private ByteBuffer body(int length) throws IOException {
        if (input.checkLength(length) < FRAMING_BYTES) {
            throw input.malformed("claims " + length + " bytes, too few for a block");
        }
        // Some writers leave the padding out of the length.
        int padded = Bytes.align(length, 4);
        ByteBuffer rest = input.take(padded - 8);
        int repeated = rest.getInt(padded - FRAMING_BYTES);
        if (repeated != length && repeated != padded) {
            throw input.malformed("starts with the length " + length + " but ends with " + repeated);
        }
        return rest.limit(padded - FRAMING_BYTES);
    }

    private void checkVersion(ByteBuffer body) throws FormatException {
        require(body, 16);
        if (body.getChar(4) != 1) {
            throw input.malformed("starts a section of pcapng version " + (int) body.getChar(4) + ", not 1");
        }
    }

    private void addInterface(ByteBuffer body) throws FormatException {
        require(body, 8);
        if (interfaces.size() == MOST_INTERFACES) {
            throw input.malformed("declares an interface past the limit of " + MOST_INTERFACES);
        }
        int resolution = TimestampScale.MICROSECONDS;
        for (ByteBuffer value : options(body, 8, PcapngBlocks.TIMESTAMP_RESOLUTION)) {
            resolution = Bytes.u8(require(value, 1), 0);
        }
        long offsetSeconds = 0;
        for (ByteBuffer value : options(body, 8, PcapngBlocks.TIMESTAMP_OFFSET)) {
            offsetSeconds = require(value, Long.BYTES).getLong(0);
        }
        String name = String.join("", texts(options(body, 8, PcapngBlocks.INTERFACE_NAME)));
        interfaces.add(new CaptureInterface(interfaces.size(), body.getChar(0), body.getInt(4), name));
        scales.add(new TimestampScale(resolution, offsetSeconds));
    }

    private CapturedFrame packet(ByteBuffer body, boolean obsolete) throws FormatException {
        require(body, 20);
        CaptureInterface source = source(obsolete ? body.getChar(0) : body.getInt(0));
        long ticks = (long) body.getInt(4) << 32 | Integer.toUnsignedLong(body.getInt(8));
        int captured = input.checkLength(body.getInt(12));
        int original = Math.max(captured, input.checkLength(body.getInt(16)));
        require(body, 20 + captured);
        lastTimeNanos = scales.get(source.index()).toNanos(ticks);
        List<String> comments = texts(options(body, Bytes.align(20 + captured, 4), PcapngBlocks.COMMENT));
        return new CapturedFrame(source, lastTimeNanos, body.slice(20, captured), original, comments);
    }

    private CapturedFrame simplePacket(ByteBuffer body) throws FormatException {
        CaptureInterface source = source(0);
        int original = input.checkLength(require(body, 4).getInt(0));
        int kept = source.snapLength() > 0 ? Math.min(original, source.snapLength()) : original;
        return new CapturedFrame(source, lastTimeNanos, require(body, 4 + kept).slice(4, kept), original, List.of());
    }

    private CaptureInterface source(int index) throws FormatException {
        if (index < 0 || index >= interfaces.size()) {
            throw input.malformed("names interface " + Integer.toUnsignedString(index) + ", which was not declared");
        }
        return interfaces.get(index);
    }

    /** The values of all options with this code. */
    private List<ByteBuffer> options(ByteBuffer body, int from, int code) throws FormatException {
        List<ByteBuffer> values = new ArrayList<>();
        int at = from;
        while (at + 4 <= body.limit() && body.getChar(at) != PcapngBlocks.END_OF_OPTIONS) {
            int length = body.getChar(at + 2);
            require(body, at + 4 + length);
            if (body.getChar(at) == code) {
                values.add(body.slice(at + 4, length).order(body.order()));
            }
            at = Bytes.align(at + 4 + length, 4);
        }
        return values;
    }

    /** Decodes options as UTF-8 strings, each up to its first zero byte. */
    private static List<String> texts(List<ByteBuffer> values) {
        return values.isEmpty()
                ? List.of()
                : values.stream()
                        .map(value -> UTF_8.decode(value).toString().split("\0", 2)[0])
                        .toList();
    }

    private ByteBuffer require(ByteBuffer bytes, int length) throws FormatException {
        if (bytes.limit() < length) {
            throw input.malformed("has " + bytes.limit() + " bytes where its content needs " + length);
        }
        return bytes;
    }
}

package dev.fadewire.bridge.internal.capture;

import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.WritableByteChannel;

/**
 * Where a {@link BufferedCapture} writes its blocks. All methods but {@link #start} and {@link #close} may block, so
 * the event loop never calls them while frames flow.
 */
interface Destination extends Closeable {
    /** Returns the pcapng section header and interface description that start every capture. */
    static ByteBuffer header() {
        String name = "fadewire";
        ByteBuffer header =
                ByteBuffer.allocate(2 * PcapngBlocks.MOST_HEADER_BYTES + PcapngBlocks.mostOptionBytes(name));
        PcapngBlocks.sectionHeader(header.order(ByteOrder.LITTLE_ENDIAN));
        PcapngBlocks.interfaceDescription(header, LinkType.RADIOTAP, 0, name);
        return header.flip();
    }

    static void writeAll(WritableByteChannel channel, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /** Where the last whole block that ends at or before {@code limit} ends. */
    static int endOfWholeBlocks(ByteBuffer blocks, int from, long limit) {
        int end = from;
        while (end < blocks.limit() && end + PcapngBlocks.blockLength(blocks, end) <= limit) {
            end += PcapngBlocks.blockLength(blocks, end);
        }
        return end;
    }

    /** Prepares for writing. Running {@code wake} makes the writer thread call {@link #write}, even with no block. */
    default void start(Runnable wake) throws IOException {}

    /** Writes whole blocks, and moves the position past what got out. An exception ends the capture. */
    void write(ByteBuffer blocks) throws IOException;

    default void finish() throws IOException {}

    /** Whether a reader is connected, so that it is worth waiting for the queue to drain. */
    default boolean hasReader() {
        return true;
    }

    /** Whether a write may wait for ever on another program. */
    default boolean mayStall() {
        return true;
    }
}

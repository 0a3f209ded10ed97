package dev.fadewire.serializers.capture;

import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes a capture, little-endian and with nanosecond timestamps. It buffers, and takes over the stream. */
public abstract sealed class CaptureWriter implements Closeable, Flushable permits PcapWriter, PcapngWriter {
    private static final int BUFFER_BYTES = 1 << 16;

    private final OutputStream out;
    private ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);

    CaptureWriter(OutputStream out) {
        this.out = out;
    }

    /** A pcap file, which has one link type and no comments. */
    public static CaptureWriter pcap(OutputStream out, CaptureInterface source) throws IOException {
        return new PcapWriter(out, source);
    }

    public static CaptureWriter pcapng(OutputStream out) throws IOException {
        return new PcapngWriter(out);
    }

    /** Declares an interface now. Otherwise it is declared when its first frame is written. */
    public abstract void declare(CaptureInterface source) throws IOException;

    public abstract void write(CapturedFrame frame) throws IOException;

    @Override
    public void flush() throws IOException {
        drain();
        out.flush();
    }

    @Override
    public void close() throws IOException {
        try (out) {
            drain();
        }
    }

    /** Returns the buffer, after making room for this many more bytes. */
    ByteBuffer bufferWithRoomFor(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            drain();
        }
        if (buffer.capacity() < bytes) {
            buffer = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
        }
        return buffer;
    }

    @SuppressWarnings("ByteBufferBackingArray") // the buffer is this class's own
    private void drain() throws IOException {
        int length = buffer.position();
        buffer.clear();
        out.write(buffer.array(), 0, length);
    }
}

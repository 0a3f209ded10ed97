package dev.fadewire.serializers.capture;

import dev.fadewire.serializers.FormatException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A stream that is read a record at a time. Its buffer grows only as bytes arrive, whatever length a record claims. */
final class RecordInput implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final byte[] GZIP_MAGIC = {0x1f, (byte) 0x8b};

    private final InputStream in;
    private byte[] buffer = new byte[BUFFER_BYTES];
    private int start;
    private int end;
    private long offset;
    private long recordOffset;
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    private RecordInput(InputStream in) {
        this.in = in;
    }

    static RecordInput open(InputStream source) throws IOException {
        byte[] first = source.readNBytes(GZIP_MAGIC.length);
        PushbackInputStream in = new PushbackInputStream(source, GZIP_MAGIC.length) {
            /** Java 17 reads a further gzip member only if this is positive, and a slow pipe would return 0. */
            @Override
            public int available() {
                return 1;
            }
        };
        in.unread(first);
        try {
            return new RecordInput(Arrays.equals(first, GZIP_MAGIC) ? new GZIPInputStream(in, BUFFER_BYTES) : in);
        } catch (EOFException | ZipException e) {
            throw new FormatException("its gzip header is damaged");
        }
    }

    void order(ByteOrder newOrder) {
        order = newOrder;
    }

    /** Marks the start of a record, and says whether there is one. */
    boolean beginRecord() throws IOException {
        recordOffset = offset;
        return fill(1);
    }

    /** The next four bytes in network order, padded with zeros if the stream is shorter. */
    int peekMagic() throws IOException {
        byte[] magic = new byte[Integer.BYTES];
        System.arraycopy(buffer, fill(magic.length) ? start : 0, magic, 0, Math.min(magic.length, end - start));
        return ByteBuffer.wrap(magic).getInt();
    }

    /** The next bytes, valid until the next call. */
    ByteBuffer take(int length) throws IOException {
        if (!fill(length)) {
            throw new TruncatedCaptureException(recordOffset);
        }
        ByteBuffer bytes = ByteBuffer.wrap(buffer).slice(start, length).order(order);
        start += length;
        offset += length;
        return bytes;
    }

    /** Returns an unsigned length from the current record, and refuses one past the limit. */
    int checkLength(int length) throws FormatException {
        if (Integer.compareUnsigned(length, CaptureReader.MOST_RECORD_BYTES) > 0) {
            throw malformed("claims " + Integer.toUnsignedString(length) + " bytes, but the limit is "
                    + CaptureReader.MOST_RECORD_BYTES);
        }
        return length;
    }

    FormatException malformed(String complaint) {
        return new FormatException("the record at offset " + recordOffset + " " + complaint);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean fill(int length) throws IOException {
        if (end - start >= length) {
            return true;
        }
        System.arraycopy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        while (end < length) {
            if (end == buffer.length) {
                buffer = Arrays.copyOf(buffer, 2 * end);
            }
            int count = read();
            if (count < 0) {
                return false;
            }
            end += count;
        }
        return true;
    }

    private int read() throws IOException {
        try {
            return in.read(buffer, end, buffer.length - end);
        } catch (EOFException e) {
            throw new TruncatedCaptureException(recordOffset);
        } catch (ZipException e) {
            throw malformed("has damaged gzip data: " + e.getMessage());
        }
    }
}

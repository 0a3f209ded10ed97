package dev.fadewire.serializers.capture;

import dev.fadewire.serializers.FormatException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Writes pcap. {@link PcapReader} shows the layout. */
final class PcapWriter extends CaptureWriter {
    /** What libpcap writes for "no limit". */
    private static final int USUAL_SNAP_LENGTH = 262_144;

    private final int linkType;

    PcapWriter(OutputStream out, CaptureInterface source) throws IOException {
        super(out);
        linkType = source.linkType();
        bufferWithRoomFor(PcapReader.FILE_HEADER_BYTES)
                .putInt(PcapReader.NANOSECOND_MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(source.snapLength() == 0 ? USUAL_SNAP_LENGTH : source.snapLength())
                .putInt(linkType);
    }

    @Override
    public void declare(CaptureInterface source) {
        if (source.linkType() != linkType) {
            throw new IllegalArgumentException(
                    "a pcap file of link type " + linkType + " cannot hold link type " + source.linkType());
        }
    }

    @Override
    public void write(CapturedFrame frame) throws IOException {
        declare(frame.source());
        long seconds = frame.timeNanos() / 1_000_000_000;
        if (frame.timeNanos() < 0 || seconds >>> 32 != 0) {
            throw new FormatException("pcap cannot hold a time before 1970 or after 2106, but pcapng can");
        }
        ByteBuffer data = frame.data();
        bufferWithRoomFor(PcapReader.RECORD_HEADER_BYTES + data.remaining())
                .putInt((int) seconds)
                .putInt((int) (frame.timeNanos() % 1_000_000_000))
                .putInt(data.remaining())
                .putInt(frame.originalLength())
                .put(data);
    }
}

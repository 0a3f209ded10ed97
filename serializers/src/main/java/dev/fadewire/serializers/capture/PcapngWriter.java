package dev.fadewire.serializers.capture;

import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** Writes pcapng as one section, and numbers the interfaces as they appear. */
final class PcapngWriter extends CaptureWriter {
    private final Map<CaptureInterface, Integer> ids = new HashMap<>();

    PcapngWriter(OutputStream out) throws IOException {
        super(out);
        PcapngBlocks.sectionHeader(bufferWithRoomFor(PcapngBlocks.MOST_HEADER_BYTES));
    }

    @Override
    public void declare(CaptureInterface source) throws IOException {
        idOf(source);
    }

    @Override
    public void write(CapturedFrame frame) throws IOException {
        int id = idOf(frame.source());
        ByteBuffer data = frame.data();
        ByteBuffer out = bufferWithRoomFor(PcapngBlocks.mostPacketBytes(data, frame.comments()));
        PcapngBlocks.packet(out, id, frame.timeNanos(), data, frame.originalLength(), frame.comments());
    }

    private int idOf(CaptureInterface source) throws IOException {
        Integer known = ids.get(source);
        if (known != null) {
            return known;
        }
        ByteBuffer out =
                bufferWithRoomFor(PcapngBlocks.MOST_HEADER_BYTES + PcapngBlocks.mostOptionBytes(source.name()));
        PcapngBlocks.interfaceDescription(out, source.linkType(), source.snapLength(), source.name());
        ids.put(source, ids.size());
        return ids.size() - 1;
    }
}

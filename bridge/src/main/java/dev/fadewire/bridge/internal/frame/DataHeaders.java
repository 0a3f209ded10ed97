package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import io.netty.util.collection.LongObjectHashMap;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes the 802.11 header for frames that have none: ad hoc data, numbered for each sender. */
public final class DataHeaders {
    static final int BYTES = 24;
    static final int FIRST_ADDRESS = 4;

    /** Locally administered, and "fade" in ASCII. */
    private static final MacAddress BSSID = MacAddress.of("02:66:61:64:65:00");

    private static final int MOST_SENDERS = 4096;

    private final Dot11Builder header = Dot11Frame.builder(FrameKind.DATA).address(3, BSSID);

    private final LongObjectHashMap<int[]> framesBySender = new LongObjectHashMap<>();

    private @Nullable MacHeader sent;

    DataHeaders() {}

    /** Sets the DCF's header fields for the next frame. With null, this class assigns the sequence number. */
    void follow(@Nullable MacHeader dcf) {
        sent = dcf;
    }

    void write(long destination, long source, ByteBuffer out) {
        header.receiver(new MacAddress(destination))
                .transmitter(new MacAddress(source))
                .sequence(sent == null ? nextNumberOf(source) : sent.sequenceNumber())
                .durationId(sent == null ? 0 : sent.durationMicros())
                .flag(FrameFlag.RETRY, sent != null && sent.isRetry())
                .writeTo(out);
    }

    /**
     * Returns a sender's next sequence number. To bound memory, all counters are reset when there are too many senders.
     */
    private int nextNumberOf(long sender) {
        int[] frames = framesBySender.get(sender);
        if (frames == null) {
            if (framesBySender.size() == MOST_SENDERS) {
                framesBySender.clear();
            }
            frames = new int[1];
            framesBySender.put(sender, frames);
        }
        return frames[0]++ & 0xfff;
    }
}

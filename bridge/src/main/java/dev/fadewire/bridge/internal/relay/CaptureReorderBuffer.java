package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.AirFrame;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Sorts captured frames by the start of their transmission. A frame's fate is known only at its end, and transmissions
 * on a shared medium overlap.
 */
final class CaptureReorderBuffer {
    private record Pending(
            long timeNanos,
            long order,
            int sender,
            int heardBy,
            ByteBuffer bytes,
            int originalLength,
            List<String> comments) {}

    private final SegmentPool segments;
    private final CaptureSink sink;
    private final AirFrame airFrame = new AirFrame();
    private final PriorityQueue<Pending> held =
            new PriorityQueue<>(Comparator.comparingLong(Pending::timeNanos).thenComparingLong(Pending::order));
    private long order;

    CaptureReorderBuffer(SegmentPool segments, CaptureSink sink) {
        this.segments = segments;
        this.sink = sink;
    }

    void show(int heardBy, SentFrame<?> sent, Transmission transmission) {
        if (sink.isListening(sent.sender(), heardBy)) {
            hold(sent.sender(), heardBy, segments.copyOf(sent), transmission, false);
        }
    }

    /** Adds a frame, and takes ownership of the segment. */
    void hold(int sender, int heardBy, Segment segment, Transmission transmission, boolean arrives) {
        hold(sender, heardBy, segment, transmission, ChannelEffects.comments(transmission, arrives));
    }

    void hold(int sender, int heardBy, Segment segment, Transmission transmission, List<String> comments) {
        airFrame.build(segment.packet().finishChecksum(), segment.framing(), transmission);
        segments.recycle(segment);
        held.add(new Pending(
                transmission.startNanos(),
                order++,
                sender,
                heardBy,
                ByteBuffer.wrap(Bytes.toArray(airFrame.bytes())),
                airFrame.originalLength(),
                comments));
    }

    boolean isHolding() {
        return !held.isEmpty();
    }

    /** Writes the frames that started before this time. */
    void release(long untilNanos) {
        while (!held.isEmpty() && held.element().timeNanos < untilNanos) {
            Pending pending = held.remove();
            sink.write(
                    pending.sender,
                    pending.heardBy,
                    pending.timeNanos,
                    pending.bytes,
                    pending.originalLength,
                    pending.comments);
        }
    }
}

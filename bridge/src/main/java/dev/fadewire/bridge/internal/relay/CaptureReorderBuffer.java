package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.AirFrame;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The air views of shared air. A frame's fate is known only at its end, so frames wait here to be shown in the order of their starts. */
final class CaptureReorderBuffer {
    private record Shown(
            long timeNanos,
            long order,
            int sender,
            int hearer,
            ByteBuffer bytes,
            int originalLength,
            List<String> comments) {}

    private final SegmentPool segments;
    private final CaptureSink listener;
    private final AirFrame airFrame = new AirFrame();
    private final PriorityQueue<Shown> held =
            new PriorityQueue<>(Comparator.comparingLong(Shown::timeNanos).thenComparingLong(Shown::order));
    private long order;

    CaptureReorderBuffer(SegmentPool segments, CaptureSink listener) {
        this.segments = segments;
        this.listener = listener;
    }

    void show(int hearer, SentFrame<?> sent, Transmission transmission) {
        if (listener.isListening(sent.sender(), hearer)) {
            hold(sent.sender(), hearer, segments.copyOf(sent), transmission, false);
        }
    }

    /** Takes over a segment. */
    void hold(int sender, int hearer, Segment segment, Transmission transmission, boolean arrives) {
        airFrame.build(segment.packet().finishChecksum(), segment.framing(), transmission);
        segments.recycle(segment);
        held.add(new Shown(
                transmission.startNanos(),
                order++,
                sender,
                hearer,
                ByteBuffer.wrap(Bytes.toArray(airFrame.bytes())),
                airFrame.originalLength(),
                ChannelEffects.comments(transmission, arrives)));
    }

    boolean isHolding() {
        return !held.isEmpty();
    }

    /** Shows the frames that started before this time. */
    void release(long untilNanos) {
        while (!held.isEmpty() && held.element().timeNanos < untilNanos) {
            Shown shown = held.remove();
            listener.hear(
                    shown.sender, shown.hearer, shown.timeNanos, shown.bytes, shown.originalLength, shown.comments);
        }
    }
}

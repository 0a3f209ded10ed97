package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;

/**
 * Captures one simulated link or medium. Simulated frames have no bytes, so those are built only when a capture wants
 * them.
 */
public final class SimulationCapture {
    private final SegmentPool segments = new SegmentPool(new PacketPool(Long.MAX_VALUE));
    private final CaptureSink listener;
    private final CaptureReorderBuffer reorderBuffer;

    public SimulationCapture(CaptureSink listener) {
        this.listener = listener;
        reorderBuffer = new CaptureReorderBuffer(segments, listener);
    }

    /** Captures a frame of a point-to-point link. */
    public void show(int port, SyntheticFrame frame, Transmission transmission, boolean arrives) {
        if (listener.isListening(port, CaptureSink.ALL_STATIONS)) {
            reorderBuffer.hold(port, CaptureSink.ALL_STATIONS, segments.synthesize(frame), transmission, arrives);
        }
    }

    /** Captures a frame on the medium, as received by one station or for {@link CaptureSink#ALL_STATIONS}. */
    public void show(int heardBy, SentFrame<SyntheticFrame> sent, Transmission transmission) {
        reorderBuffer.show(heardBy, sent, transmission);
    }

    /** Writes the frames that started before this time. */
    public void release(long untilNanos) {
        reorderBuffer.release(untilNanos);
    }
}

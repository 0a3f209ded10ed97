package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;

/** The air view of one link or medium of a simulation, whose frames have no bytes until somebody looks. */
public final class SimulationCapture {
    private final SegmentPool segments = new SegmentPool(new PacketPool(Long.MAX_VALUE));
    private final CaptureSink listener;
    private final CaptureReorderBuffer views;

    public SimulationCapture(CaptureSink listener) {
        this.listener = listener;
        views = new CaptureReorderBuffer(segments, listener);
    }

    /** A frame of a plain link. */
    public void show(int port, SyntheticFrame frame, Transmission transmission, boolean arrives) {
        if (listener.isListening(port, CaptureSink.ALL_STATIONS)) {
            views.hold(port, CaptureSink.ALL_STATIONS, segments.madeUp(frame), transmission, arrives);
        }
    }

    /** A frame on shared air, as a station hears it or {@link CaptureSink#ALL_STATIONS}. */
    public void show(int hearer, SentFrame<SyntheticFrame> sent, Transmission transmission) {
        views.show(hearer, sent, transmission);
    }

    /** Writes the frames that started before this time. */
    public void release(long untilNanos) {
        views.release(untilNanos);
    }
}

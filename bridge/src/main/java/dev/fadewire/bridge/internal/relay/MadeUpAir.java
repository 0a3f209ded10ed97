package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.link.OnAir;
import dev.fadewire.emulator.internal.simulation.Payload;

/** The air view of one link or medium of a simulation, whose frames have no bytes until somebody looks. */
public final class MadeUpAir {
    private final Segments segments = new Segments(new PacketPool(Long.MAX_VALUE));
    private final AirListener listener;
    private final Views views;

    public MadeUpAir(AirListener listener) {
        this.listener = listener;
        views = new Views(segments, listener);
    }

    /** A frame of a plain link. */
    public void show(int port, Payload frame, Transmission transmission, boolean arrives) {
        if (listener.isListening(port, AirListener.FROM_ABOVE)) {
            views.hold(port, AirListener.FROM_ABOVE, segments.madeUp(frame), transmission, arrives);
        }
    }

    /** A frame on shared air, as a station hears it or {@link AirListener#FROM_ABOVE}. */
    public void show(int hearer, OnAir<Payload> sent, Transmission transmission) {
        views.show(hearer, sent, transmission);
    }

    /** Writes the frames that started before this time. */
    public void release(long untilNanos) {
        views.release(untilNanos);
    }
}

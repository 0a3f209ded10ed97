package dev.fadewire.bridge.internal.relay;

import java.nio.ByteBuffer;
import java.util.List;

/** Hears the air view of a link or a medium. */
public interface CaptureSink {
    /** In place of the station that hears: the view that has every frame, with its fate at the station that it was for. */
    int ALL_STATIONS = -1;

    /** Whether anyone wants the next frame of this port. Building it is the costly part. */
    boolean isListening(int sender, int hearer);

    /** Hears a frame behind its radiotap header, with the time at which it started. It must not keep or move the buffer. */
    void hear(int sender, int hearer, long timeNanos, ByteBuffer frame, int originalLength, List<String> comments);
}

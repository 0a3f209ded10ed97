package dev.fadewire.bridge.internal.relay;

import java.nio.ByteBuffer;
import java.util.List;

/** Receives the frames of a link or a medium for capture. */
public interface CaptureSink {
    /**
     * The value of {@code heardBy} for a capture of every frame, each with its fate at the station that it was
     * addressed to.
     */
    int ALL_STATIONS = -1;

    /** Whether anyone wants the next frame of this port. Building it is the costly part. */
    boolean isListening(int sender, int heardBy);

    /** Writes a frame with its radiotap header, stamped with its start time. It must not keep or move the buffer. */
    void write(int sender, int heardBy, long timeNanos, ByteBuffer frame, int originalLength, List<String> comments);
}

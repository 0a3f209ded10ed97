package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.AirFrame;
import dev.fadewire.emulator.internal.link.Direction;
import java.util.List;

/** Hears the air view of a link. */
public interface AirListener {
    /** Whether anyone wants the next frame. Building it is the costly part. */
    boolean isListening(Direction direction);

    /** Hears a frame at the start of its transmission. It must not keep the frame. */
    void hear(Direction direction, long timeNanos, AirFrame frame, List<String> comments);
}

package dev.fadewire.bridge.internal.relay;

import dev.fadewire.emulator.internal.queue.DropReason;

/** Hears the end of each frame's way through a relay. It is called from inside the engine, and so must not call the relay. */
public interface FateListener {
    /** The bytes are the listener's own. */
    void delivered(int from, int to, long timeNanos, boolean isDamaged, byte[] bytes);

    void lost(int from, long timeNanos, DropReason reason, byte[] bytes);
}

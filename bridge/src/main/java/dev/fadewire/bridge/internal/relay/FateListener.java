package dev.fadewire.bridge.internal.relay;

import dev.fadewire.emulator.internal.queue.DropReason;

/**
 * Is told when a relay delivers or loses a frame. It is called from inside the engine, so it must not call the relay.
 */
public interface FateListener {
    /** The bytes are the listener's own. */
    void delivered(int from, int to, long timeNanos, boolean isDamaged, byte[] bytes);

    void lost(int from, long timeNanos, DropReason reason, byte[] bytes);
}

package dev.fadewire.bridge.internal.frame;

/** A {@link Packet#note} that knows whether any packet still has it, be that a copy or a duplicate. Not thread-safe. */
public abstract class CountedNote {
    private int packets;

    public final boolean isOnAnyPacket() {
        return packets > 0;
    }

    final void count(int change) {
        packets += change;
    }
}

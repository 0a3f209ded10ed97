package dev.fadewire.bridge.internal.frame;

import java.util.function.LongConsumer;

/** A simulator's number for a frame. It goes with each copy, and tells its owner when the last is gone. Not thread-safe. */
public final class FrameTag {
    private final long value;
    private final LongConsumer owner;
    private int packets;

    public FrameTag(long value, LongConsumer owner) {
        this.value = value;
        this.owner = owner;
    }

    /** Returns the number to its owner, and 0 to anyone else. */
    public long valueFor(LongConsumer asker) {
        return asker.equals(owner) ? value : 0;
    }

    void count(int change) {
        packets += change;
        if (packets == 0) {
            owner.accept(value);
        }
    }
}

package dev.fadewire.emulator.internal.engine;

import dev.fadewire.emulator.internal.time.TimedQueue;

/** The changes that an engine has yet to make, in the order of time. */
public interface Timeline {
    /** When the next is due, or {@link TimedQueue#NEVER}. */
    long nextNanos();

    /** Takes the next change. */
    Change next();

    /** An independent timeline with the same changes to come. */
    Timeline copy();
}

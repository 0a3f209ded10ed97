package dev.fadewire.emulator.internal.engine;

import dev.fadewire.emulator.internal.queue.RateSchedule;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.Optional;
import java.util.function.Consumer;

/** The changes that an engine has yet to make, in the order of time. */
public interface Timeline {
    /** When the next is due, or {@link TimedQueue#NEVER}. */
    long nextNanos();

    /** Takes the next change. */
    Change next();

    /** Whether any change is left that is not a row of a measured trace. */
    boolean hasStepsLeft();

    /** The rates that a measured trace gives a port, if any. They also come as changes, each at its time. */
    Optional<RateSchedule> rateSchedule(int port);

    /** Visits a finite set of configurations, one of which is at least as fast for a frame as any that is yet to come. */
    void forFastestConfigs(Consumer<PortConfig> action);

    /** A timeline with the same changes to come, and independent of this one if there are any. */
    Timeline copy();
}

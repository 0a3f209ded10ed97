package dev.fadewire.emulator.internal.space;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.List;

/** Where a station is at each time. Immutable. */
public interface Mobility {
    Position at(long timeNanos);

    /** The highest speed from this time on. */
    double metresPerSecond(long timeNanos);

    /** A copy whose random parts, such as the starting point, have been drawn. */
    default Mobility drawn(RandomStream random) {
        return this;
    }

    default boolean isRandom() {
        return false;
    }

    static Mobility stayingAt(Position position) {
        return new Waypoints(List.of(new Waypoints.Point(0, position)));
    }
}

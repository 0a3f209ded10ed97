package dev.fadewire.emulator.internal.space;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Spec;
import java.util.List;
import java.util.Locale;

/** Where a station is at each time. Immutable. */
public interface Route {
    Position at(long timeNanos);

    /** The highest speed from this time on. */
    double metresPerSecond(long timeNanos);

    /** The same with what is left to chance drawn. */
    default Route drawn(RandomStream random) {
        return this;
    }

    default boolean isRandom() {
        return false;
    }

    static Route stayingAt(Position position) {
        return new Waypoints(List.of(new Waypoints.Point(0, position)));
    }

    static Route parse(String text) {
        return text.toLowerCase(Locale.ROOT).startsWith("random")
                ? Roaming.parse(Spec.parse(text))
                : Waypoints.parse(text);
    }
}

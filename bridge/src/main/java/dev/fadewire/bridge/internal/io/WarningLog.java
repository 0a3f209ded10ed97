package dev.fadewire.bridge.internal.io;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Rate-limits warnings: each cause is reported once for each place, and for a few places only, so that neither a flood
 * of frames nor a thousand links can bury the message. Thread-safe.
 */
public final class WarningLog {
    private static final int MOST_PLACES = 5;

    private final Consumer<String> warnings;
    private final Map<String, Set<Object>> placesByCause = new HashMap<>();

    public WarningLog(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /**
     * Prints a warning, unless it has been printed for this cause and place.
     *
     * @param cause a key that identifies the kind of problem
     * @param place the endpoint or link where it happened
     * @param message the cause and the fix
     */
    public synchronized void warnOnce(String cause, Object place, Supplier<String> message) {
        Set<Object> places = placesByCause.computeIfAbsent(cause, first -> new HashSet<>());
        if (places.size() < MOST_PLACES && places.add(place)) {
            warnings.accept(message.get()
                    + (places.size() == MOST_PLACES
                            ? " If this happens in more places, it will not be said again; 'fadewire ctl show --json' has each link's losses."
                            : ""));
        }
    }

    /** Prints a warning unconditionally. The caller must make sure that it is rare. */
    public void warn(String message) {
        warnings.accept(message);
    }
}

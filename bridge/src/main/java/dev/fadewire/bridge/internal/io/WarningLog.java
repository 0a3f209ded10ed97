package dev.fadewire.bridge.internal.io;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Tells the user of what has gone wrong unasked: once for each cause at each place, and for a few places only, so that
 * neither a flood of frames nor a thousand links can bury the line. Thread-safe.
 */
public final class WarningLog {
    private static final int MOST_PLACES = 5;

    private final Consumer<String> warnings;
    private final Map<String, Set<Object>> placesByCause = new HashMap<>();

    public WarningLog(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /**
     * Tells of a mishap, unless that has been done.
     *
     * @param cause any text that tells it from other causes
     * @param place the end or link that it happened at
     * @param sentences the cause and the fix
     */
    public synchronized void tell(String cause, Object place, Supplier<String> sentences) {
        Set<Object> places = placesByCause.computeIfAbsent(cause, first -> new HashSet<>());
        if (places.size() < MOST_PLACES && places.add(place)) {
            warnings.accept(sentences.get()
                    + (places.size() == MOST_PLACES
                            ? " Where else this happens will not be said; 'fadewire ctl show --json' has each link's losses."
                            : ""));
        }
    }

    /** A warning whose caller sees to it that it is rare. */
    public void warn(String sentences) {
        warnings.accept(sentences);
    }
}

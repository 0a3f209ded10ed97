package dev.fadewire.cli.internal.scenario;

import java.util.List;

/**
 * One entry of a timeline.
 *
 * @param overNanos if not 0, the options are reached by a ramp of this length
 * @param forNanos if not 0, they are undone so long after they were reached
 * @param links empty for all
 * @param place where it was written, for errors
 */
public record Step(long atNanos, long overNanos, long forNanos, List<String> links, Options options, String place) {
    boolean isFor(String link) {
        return links.isEmpty() || links.contains(link);
    }
}

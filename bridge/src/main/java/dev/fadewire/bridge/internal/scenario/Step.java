package dev.fadewire.bridge.internal.scenario;

import java.util.List;

/**
 * One entry of a timeline. One that names no link and no station is for all.
 *
 * @param overNanos if not 0, the options are reached by a ramp of this length
 * @param forNanos if not 0, they are undone so long after they were reached
 * @param place where it was written, for errors
 */
public record Step(
        long atNanos,
        long overNanos,
        long forNanos,
        List<String> links,
        List<String> stations,
        LinkSettings options,
        String place) {
    public Step at(long timeNanos) {
        return new Step(timeNanos, overNanos, forNanos, links, stations, options, place);
    }

    boolean isForLink(String link) {
        return links.contains(link) || (links.isEmpty() && stations.isEmpty());
    }

    boolean isForStation(String station) {
        return stations.contains(station) || (links.isEmpty() && stations.isEmpty());
    }
}

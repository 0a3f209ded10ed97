package dev.fadewire.emulator.internal.space;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Moves a station from point to point in straight lines, as in {@code 0,0; 0,0 at 5s; 100,0 at 30s}. */
public record Waypoints(List<Point> points) implements Mobility {
    public record Point(long timeNanos, Position position) {}

    @Override
    public Position at(long timeNanos) {
        int next = firstAfter(timeNanos);
        if (next == 0 || next == points.size()) {
            return points.get(Math.max(0, next - 1)).position;
        }
        Point from = points.get(next - 1);
        Point to = points.get(next);
        return from.position.towards(
                to.position, (double) (timeNanos - from.timeNanos) / (double) (to.timeNanos - from.timeNanos));
    }

    @Override
    public double metresPerSecond(long timeNanos) {
        double most = 0;
        for (int i = Math.max(1, firstAfter(timeNanos)); i < points.size(); i++) {
            Point from = points.get(i - 1);
            most = Math.max(
                    most,
                    1e9
                            * from.position.metresTo(points.get(i).position)
                            / (double) (points.get(i).timeNanos - from.timeNanos));
        }
        return most;
    }

    private int firstAfter(long timeNanos) {
        int found = Collections.binarySearch(
                points, new Point(timeNanos, Position.ORIGIN), Comparator.comparingLong(Point::timeNanos));
        return found >= 0 ? found + 1 : -found - 1;
    }
}

package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.space.RandomDirection;
import dev.fadewire.emulator.internal.space.Waypoints;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads the option {@code position}. */
final class MobilityParser {
    private MobilityParser() {}

    static Mobility parse(String text) {
        return text.toLowerCase(Locale.ROOT).startsWith("random") ? randomDirection(Spec.parse(text)) : waypoints(text);
    }

    private static RandomDirection randomDirection(Spec spec) {
        double width = spec.allow("width", "height", "speed").require("width", Units::metres, "100m");
        return new RandomDirection(
                width,
                spec.get("height", Units::metres).orElse(width),
                spec.get("speed", Units::metresPerSecond).orElse(0.0),
                Position.ORIGIN,
                0);
    }

    private static Waypoints waypoints(String text) {
        List<Waypoints.Point> points = new ArrayList<>();
        for (String part : text.split(";", -1)) {
            String[] placeAndTime = part.split("(?i)\\s+at\\s+|@", 2);
            long timeNanos = placeAndTime.length == 2 ? Units.nanos(placeAndTime[1]) : 0;
            if (!points.isEmpty() && timeNanos <= points.get(points.size() - 1).timeNanos()) {
                throw new InputException("the waypoint '" + part.strip()
                        + "' is no later than the one before. Give rising times, as in '0,0; 100,0 at 30s'.");
            }
            points.add(new Waypoints.Point(timeNanos, position(placeAndTime[0])));
        }
        return new Waypoints(List.copyOf(points));
    }

    /** As in {@code 10,5} or {@code 10m, 5m, 1.5m}. */
    private static Position position(String text) {
        String[] parts = text.replaceAll("^\\s*[(\\[]|[)\\]]\\s*$", "").split(",", -1);
        if (parts.length < 2 || parts.length > 3) {
            throw new InputException("'" + text + "' is not a position. Write x,y or x,y,z in metres, as in 10,5.5.");
        }
        return new Position(
                Units.coordinate(parts[0]),
                Units.coordinate(parts[1]),
                parts.length == 3 ? Units.coordinate(parts[2]) : 0);
    }
}

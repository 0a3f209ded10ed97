package dev.fadewire.emulator.internal.space;

import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Units;

/** A place, in metres. */
public record Position(double x, double y, double z) {
    public static final Position ORIGIN = new Position(0, 0, 0);

    /** As in {@code 10,5} or {@code 10m, 5m, 1.5m}. */
    static Position parse(String text) {
        String[] parts = text.replaceAll("^\\s*[(\\[]|[)\\]]\\s*$", "").split(",", -1);
        if (parts.length < 2 || parts.length > 3) {
            throw new InputException("'" + text + "' is no position. Write x,y or x,y,z in metres, as in 10,5.5.");
        }
        return new Position(
                Units.coordinate(parts[0]),
                Units.coordinate(parts[1]),
                parts.length == 3 ? Units.coordinate(parts[2]) : 0);
    }

    public double metresTo(Position other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = z - other.z;
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }

    Position towards(Position other, double share) {
        return new Position(x + share * (other.x - x), y + share * (other.y - y), z + share * (other.z - z));
    }
}

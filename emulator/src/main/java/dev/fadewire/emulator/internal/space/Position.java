package dev.fadewire.emulator.internal.space;

/** A place, in metres. */
public record Position(double x, double y, double z) {
    public static final Position ORIGIN = new Position(0, 0, 0);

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

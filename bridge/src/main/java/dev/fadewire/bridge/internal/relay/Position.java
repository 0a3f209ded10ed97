package dev.fadewire.bridge.internal.relay;

/** A place, in metres. */
public record Position(double x, double y, double z) {
    static final Position ORIGIN = new Position(0, 0, 0);

    double metresTo(Position other) {
        return Math.hypot(Math.hypot(x - other.x, y - other.y), z - other.z);
    }
}

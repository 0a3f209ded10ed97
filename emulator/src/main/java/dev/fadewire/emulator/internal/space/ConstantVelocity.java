package dev.fadewire.emulator.internal.space;

/**
 * Moves a station in a straight line without end.
 *
 * @param velocity how far it gets in a second
 */
public record ConstantVelocity(long startNanos, Position start, Position velocity) implements Mobility {
    @Override
    public Position at(long timeNanos) {
        double seconds = (double) (timeNanos - startNanos) / 1e9;
        return new Position(
                start.x() + seconds * velocity.x(),
                start.y() + seconds * velocity.y(),
                start.z() + seconds * velocity.z());
    }

    @Override
    public double metresPerSecond(long timeNanos) {
        return velocity.metresTo(Position.ORIGIN);
    }
}

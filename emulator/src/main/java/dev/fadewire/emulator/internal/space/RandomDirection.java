package dev.fadewire.emulator.internal.space;

import dev.fadewire.emulator.internal.random.RandomStream;

/**
 * Starts a station at a random place in a rectangle, and moves it in a random direction that is reflected at the walls.
 * Its position therefore stays uniformly distributed.
 */
public record RandomDirection(double width, double height, double speed, Position start, double heading)
        implements Mobility {

    @Override
    public Mobility drawn(RandomStream random) {
        return new RandomDirection(
                width,
                height,
                speed,
                new Position(width * random.nextDouble(), height * random.nextDouble(), 0),
                2 * Math.PI * random.nextDouble());
    }

    @Override
    public boolean isRandom() {
        return true;
    }

    @Override
    public Position at(long timeNanos) {
        double metres = speed * (double) timeNanos / 1e9;
        return new Position(
                mirrored(start.x() + metres * Math.cos(heading), width),
                mirrored(start.y() + metres * Math.sin(heading), height),
                0);
    }

    @Override
    public double metresPerSecond(long timeNanos) {
        return speed;
    }

    private static double mirrored(double metres, double wall) {
        return Math.abs(Math.IEEEremainder(metres, 2 * wall));
    }
}

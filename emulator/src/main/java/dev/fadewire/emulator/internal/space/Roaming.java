package dev.fadewire.emulator.internal.space;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/**
 * A random place in a rectangle, and from there a random heading that is mirrored at the walls. So every place is as likely
 * at any later time as at the start.
 */
record Roaming(double width, double height, double speed, Position start, double heading) implements Route {
    static Roaming parse(Spec spec) {
        double width = spec.allow("width", "height", "speed").require("width", Units::metres, "100m");
        return new Roaming(
                width,
                spec.get("height", Units::metres).orElse(width),
                spec.get("speed", Units::metresPerSecond).orElse(0.0),
                Position.ORIGIN,
                0);
    }

    @Override
    public Route drawn(RandomStream random) {
        return new Roaming(
                width,
                height,
                speed,
                new Position(width * random.uniform(), height * random.uniform(), 0),
                2 * Math.PI * random.uniform());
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

package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.phy.Fade;
import dev.fadewire.emulator.internal.phy.Fading;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Position;
import java.util.HashMap;
import java.util.Map;

/** The fade between each two stations, which is the same both ways. A pair has one from when a signal first passes between them. */
final class PairFades {
    /** One pair's fade, and how far on it is. */
    static final class Path {
        private Fade fade;
        private double wavelengths;
        private double dopplerHertz;
        private long nanos;
        private Position first = Position.ORIGIN;
        private Position second = Position.ORIGIN;

        private Path(Fade fade) {
            this.fade = fade;
        }

        Fade fade() {
            return fade;
        }

        double wavelengths() {
            return wavelengths;
        }

        /** The mean since the time before. */
        double dopplerHertz() {
            return dopplerHertz;
        }

        private Path copy() {
            Path copy = new Path(new Fade(fade));
            copy.wavelengths = wavelengths;
            copy.dopplerHertz = dopplerHertz;
            copy.nanos = nanos;
            copy.first = first;
            copy.second = second;
            return copy;
        }
    }

    private final RandomStream random;
    private final Geometry geometry;

    private final Map<Long, Path> paths = new HashMap<>();

    PairFades(RandomStream random, Geometry geometry) {
        this.random = random;
        this.geometry = geometry;
    }

    PairFades(PairFades original, Geometry geometry) {
        this(original.random, geometry);
        original.paths.forEach((pair, path) -> paths.put(pair, path.copy()));
    }

    /**
     * Moves a pair's fade on to now. If it follows the stations, their speeds add as squares, which gives the rate of fades
     * between two that move (Akki 1994).
     */
    Path advance(int a, int b, Fading fading, double hertz, long nowNanos) {
        long pair = (long) Math.max(a, b) * Math.max(a, b) + Math.min(a, b);
        Path path = paths.get(pair);
        if (path == null) {
            path = new Path(new Fade(fading, random.numbered(pair)));
            paths.put(pair, path);
        } else if (!path.fade.fading().equals(fading)) {
            path.fade = new Fade(fading, random.numbered(pair));
        }
        double seconds = (double) (nowNanos - path.nanos) / 1e9;
        double further = fading.dopplerHertzAt(hertz) * seconds;
        if (fading.followsStations()) {
            Position first = geometry.positionOf(Math.min(a, b), nowNanos);
            Position second = geometry.positionOf(Math.max(a, b), nowNanos);
            further = Math.hypot(first.metresTo(path.first), second.metresTo(path.second))
                    * hertz
                    / RadioMath.LIGHT_METRES_PER_SECOND;
            path.first = first;
            path.second = second;
        }
        path.wavelengths += further;
        path.dopplerHertz = seconds > 0 ? further / seconds : path.dopplerHertz;
        path.nanos = nowNanos;
        return path;
    }
}

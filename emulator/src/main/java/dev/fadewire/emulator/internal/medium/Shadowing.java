package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.phy.Propagation;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.internal.random.Distribution;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Position;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Each pair's draw for its shadowing. As its stations move on by some distance, the draw keeps a correlation of
 * exp(-distance / decorrelation) with what it was (Gudmundson 1991).
 */
final class Shadowing {
    /** A pair's normal draw, after so many steps and so many metres of both its stations. */
    private record Drawn(double normal, long steps, double metres) {}

    private final RandomStream random;
    private final Map<Long, Drawn> moved;
    private final double[] travelledMetres;
    private List<Position> positions = List.of();

    Shadowing(int stations, RandomStream random) {
        this.random = random;
        moved = new HashMap<>();
        travelledMetres = new double[stations];
    }

    Shadowing(Shadowing original) {
        random = original.random;
        moved = new HashMap<>(original.moved);
        travelledMetres = original.travelledMetres.clone();
        positions = original.positions;
    }

    void follow(List<Position> now) {
        for (int station = 0; station < positions.size(); station++) {
            travelledMetres[station] += positions.get(station).metresTo(now.get(station));
        }
        positions = now;
    }

    /** Uniform from 0 to 1, and the same both ways. */
    double drawOf(int a, int b, Propagation propagation) {
        long pair = (long) Math.min(a, b) << 32 | Math.max(a, b);
        double first = random.numbered(pair).nextDouble();
        double metres = travelledMetres[a] + travelledMetres[b];
        if (metres == 0 || !propagation.shadowingChanges()) {
            return first;
        }
        Drawn drawn = moved.computeIfAbsent(pair, unmoved -> new Drawn(normalOf(first), 0, 0));
        if (drawn.metres != metres) {
            double kept = Math.exp((drawn.metres - metres) / propagation.decorrelationMetres());
            double fresh = normalOf(random.numbered(pair).numbered(drawn.steps).nextDouble());
            drawn = new Drawn(kept * drawn.normal + Math.sqrt(1 - kept * kept) * fresh, drawn.steps + 1, metres);
            moved.put(pair, drawn);
        }
        return Math.min(Math.nextDown(1.0), RadioMath.q(-drawn.normal));
    }

    private static double normalOf(double share) {
        return Distribution.of(Distribution.Shape.NORMAL).quantile(share);
    }
}

package dev.fadewire.emulator.internal.phy;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.special.Gamma;

/** Turns the gain in dB of one Nakagami distribution into that of another, with the same share of the time below it. Immutable. */
final class GammaMap {
    private static final int POINTS = 400;

    /** The share of the time beyond either end of the table, where it goes on straight. */
    private static final double TAIL = 1e-9;

    private static final Map<Double, GammaMap> SHARED = new ConcurrentHashMap<>();

    private final double lowestDb;
    private final double stepDb;
    private final double[] gainsDb = new double[POINTS];

    private GammaMap(double fromM, double toM) {
        lowestDb = quantileDb(fromM, TAIL);
        stepDb = (quantileDb(fromM, 1 - TAIL) - lowestDb) / (POINTS - 1);
        Arrays.setAll(gainsDb, point -> quantileDb(toM, shareBelow(fromM, lowestDb + point * stepDb)));
    }

    /** The first m must follow from the second. */
    static GammaMap of(double fromM, double toM) {
        return SHARED.computeIfAbsent(toM, m -> new GammaMap(fromM, m));
    }

    double apply(double gainDb) {
        double place = (gainDb - lowestDb) / stepDb;
        int point = Math.max(0, Math.min(POINTS - 2, (int) place));
        return gainsDb[point] + (place - point) * (gainsDb[point + 1] - gainsDb[point]);
    }

    private static double shareBelow(double m, double gainDb) {
        return Gamma.regularizedGammaP(m, m * RadioMath.linear(gainDb));
    }

    private static double quantileDb(double m, double share) {
        return RadioMath.crossing(gainDb -> share - shareBelow(m, gainDb), -250, 25);
    }
}

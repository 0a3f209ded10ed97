package dev.fadewire.emulator.internal.phy;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.Stream;

/**
 * Bit error rates by SNR, at the cost of one {@code exp}. The table holds their logarithms every 1/16 dB, and is read by
 * cubic interpolation. Entries are computed when first needed, so starting costs nothing. Thread-safe.
 */
public final class BerTable {
    private static final int LOWEST_DB = -100;
    private static final int HIGHEST_DB = 150;
    private static final int STEPS_PER_DB = 16;

    /** Below this, a rate counts as 0. It keeps the entries finite, and clear of underflow in the formulas. */
    private static final double LOWEST_LOG = -600;

    private record Key(ErrorModel model, PhyRate rate, Fading fading) {}

    private static final Map<Key, BerTable> SHARED = new ConcurrentHashMap<>();

    private final Key key;

    /** The bits of each double, or 0 where it is yet to be computed. One spare entry stands below, and two above. */
    private final AtomicLongArray logs = new AtomicLongArray((HIGHEST_DB - LOWEST_DB) * STEPS_PER_DB + 4);

    /** From here up, the rate is known to be 0. Whichever thread wrote it last, that is true. */
    private float flawlessDb = Float.POSITIVE_INFINITY;

    private BerTable(Key key) {
        this.key = key;
    }

    public static BerTable of(ErrorModel model, PhyRate rate, Fading fading) {
        return SHARED.computeIfAbsent(new Key(model, rate, fading), BerTable::new);
    }

    public static Map<PhyRate, BerTable> byRate(ErrorModel model, Fading fading) {
        Map<PhyRate, BerTable> tables = new EnumMap<>(PhyRate.class);
        Stream.of(PhyRate.values()).forEach(rate -> tables.put(rate, of(model, rate, fading)));
        return tables;
    }

    /** A bound may reach 1, but a decoder that has given up gets half the bits right. */
    public double decodedBer(double snrDb) {
        return Math.min(0.5, ber(snrDb));
    }

    public double ber(double snrDb) {
        if (snrDb >= flawlessDb) {
            return 0;
        }
        double steps = (Math.max(LOWEST_DB, Math.min(HIGHEST_DB, snrDb)) - LOWEST_DB) * STEPS_PER_DB;
        int first = (int) steps;
        if (entry(first) == LOWEST_LOG) {
            flawlessDb = Math.min(flawlessDb, (float) (LOWEST_DB + first / STEPS_PER_DB + 1));
            return 0;
        }
        double t = steps - first;
        double log = (t - 1) * (t - 2) * ((t + 1) * entry(first + 1) / 2 - t * entry(first) / 6)
                + t * (t + 1) * ((t - 1) * entry(first + 3) / 6 - (t - 2) * entry(first + 2) / 2);
        return log < LOWEST_LOG / 2 ? 0 : Math.min(1, Math.exp(log));
    }

    private double entry(int index) {
        long bits = logs.getOpaque(index);
        if (bits == 0) {
            double snrDb = LOWEST_DB + (index - 1.0) / STEPS_PER_DB;
            double bound = key.model().bound(key.rate(), key.fading(), snrDb);
            bits = Double.doubleToRawLongBits(Math.max(LOWEST_LOG, Math.log(bound)));
            logs.setOpaque(index, bits);
        }
        return Double.longBitsToDouble(bits);
    }
}

package dev.fadewire.emulator.internal.phy;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.stream.IntStream;

/**
 * The sum of equally strong waves that arrive from all around (Clarke 1968; Xiao, Zheng and Beaulieu 2006). It is complex,
 * nearly normal and has the mean power 1, and its autocorrelation is J0(2 pi x).
 *
 * <p>It is a pure function of x, the distance travelled in wavelengths, so a gap of any length costs nothing. The sum and its
 * slope are worked out on a grid, and a cubic joins the two points around x to within 1e-4. Not thread-safe.
 */
final class Scatterers {
    private static final int WAVES = 32;
    private static final int POINTS_PER_WAVELENGTH = 16;
    private static final double AMPLITUDE = 1 / Math.sqrt(WAVES);

    private static final int ANGLES = 1024;
    private static final double[] SINES = IntStream.range(0, ANGLES)
            .mapToDouble(i -> StrictMath.sin(2 * Math.PI * i / ANGLES))
            .toArray();

    /** Angles are in 2^-64 turns, so that they wrap by themselves, and are exact however far x has come. */
    private static final int FINE_BITS = Long.SIZE - Integer.numberOfTrailingZeros(ANGLES);

    private static final double RADIANS = 2 * Math.PI * 0x1p-64;

    private final long[] phases;

    /** How far each wave turns from one point of the grid to the next. */
    private final long[] turns;

    /** At the points before and after x: the real part, its slope, the imaginary part and its slope. */
    private final double[] ends = new double[8];

    private long point = Long.MIN_VALUE;

    Scatterers(RandomStream random) {
        phases = new long[WAVES];
        turns = new long[WAVES];
        for (int wave = 0; wave < WAVES; wave++) {
            phases[wave] = random.nextLong();
            turns[wave] = (long)
                    (0x1p64 * StrictMath.cos(Math.PI * (wave + random.nextDouble()) / WAVES) / POINTS_PER_WAVELENGTH);
        }
    }

    Scatterers(Scatterers original) {
        phases = original.phases;
        turns = original.turns;
    }

    /** Makes {@link #real} and {@link #imaginary} ready for this x, and returns their argument. */
    double seek(double wavelengths) {
        double place = wavelengths * POINTS_PER_WAVELENGTH;
        long wanted = (long) Math.floor(place);
        if (wanted != point) {
            if (wanted == point + 1) {
                System.arraycopy(ends, 4, ends, 0, 4);
            } else {
                sumAt(wanted, 0);
            }
            sumAt(wanted + 1, 4);
            point = wanted;
        }
        return place - (double) wanted;
    }

    double real(double share) {
        return cubic(0, share);
    }

    double imaginary(double share) {
        return cubic(2, share);
    }

    /** Hermite's. */
    private double cubic(int part, double t) {
        double rise = ends[part + 4] - ends[part];
        double first = ends[part + 1];
        double last = ends[part + 5];
        return ends[part] + t * (first + t * (3 * rise - 2 * first - last + t * (first + last - 2 * rise)));
    }

    /** The nearest angle of the table, with a first-order step from there, is within 5e-6. */
    private void sumAt(long at, int into) {
        double real = 0;
        double realSlope = 0;
        double imaginary = 0;
        double imaginarySlope = 0;
        for (int wave = 0; wave < WAVES; wave++) {
            long angle = phases[wave] + at * turns[wave];
            int nearest = (int) ((angle + (1L << (FINE_BITS - 1))) >>> FINE_BITS);
            double rest = RADIANS * (double) (angle - ((long) nearest << FINE_BITS));
            double coarseSine = SINES[nearest];
            double coarseCosine = SINES[(nearest + ANGLES / 4) & (ANGLES - 1)];
            double cosine = coarseCosine - rest * coarseSine;
            double sine = coarseSine + rest * coarseCosine;
            double turn = RADIANS * (double) turns[wave];
            real += cosine;
            realSlope -= turn * sine;
            imaginary += sine;
            imaginarySlope += turn * cosine;
        }
        ends[into] = AMPLITUDE * real;
        ends[into + 1] = AMPLITUDE * realSlope;
        ends[into + 2] = AMPLITUDE * imaginary;
        ends[into + 3] = AMPLITUDE * imaginarySlope;
    }
}

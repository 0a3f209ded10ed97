package dev.fadewire.emulator.internal.phy;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One path's {@link Fading}: its gain, as a pure function of the distance travelled in wavelengths, which is the Doppler
 * frequency times the time. The same stream gives the same fade. Not thread-safe.
 */
public final class Fade {
    /** Within a frame, the gain is taken this often. A fade of 20 dB is five such steps wide. */
    private static final int STEPS_PER_WAVELENGTH = 128;

    private static final double DB_PER_NEPER = 10 / Math.log(10);

    private final Fading fading;
    private final Scatterers[] branches;

    /** How many real parts add their powers: two for Rayleigh and Rice, and about 2m for Nakagami. */
    private final int parts;

    private final double lineOfSight;
    private final double scale;
    private final @Nullable GammaMap toExactM;

    public Fade(Fading fading, RandomStream random) {
        this.fading = fading;
        parts = (int) Math.round(2 * fading.m());
        branches = new Scatterers[(parts + 1) / 2];
        Arrays.setAll(branches, branch -> new Scatterers(random.numbered(branch)));
        lineOfSight = Math.sqrt(fading.k());
        scale = 2 / (parts * (fading.k() + 1));
        toExactM = parts == 2 * fading.m() ? null : GammaMap.of(parts / 2.0, fading.m());
    }

    public Fade(Fade original) {
        fading = original.fading;
        parts = original.parts;
        branches = Stream.of(original.branches).map(Scatterers::new).toArray(Scatterers[]::new);
        lineOfSight = original.lineOfSight;
        scale = original.scale;
        toExactM = original.toExactM;
    }

    /** Into how many steps to cut so many bits, which take so many wavelengths. */
    public static int stepsFor(int bits, double wavelengths) {
        return 1 + (int) Math.min(bits / 8.0, wavelengths * STEPS_PER_WAVELENGTH);
    }

    public Fading fading() {
        return fading;
    }

    /** The mean of the linear gain is 1. */
    public double gainDb(double wavelengths) {
        double power = 0;
        for (int branch = 0; branch < branches.length; branch++) {
            Scatterers waves = branches[branch];
            double share = waves.seek(wavelengths);
            double real = waves.real(share) + lineOfSight;
            double imaginary = 2 * branch + 1 < parts ? waves.imaginary(share) : 0;
            power += real * real + imaginary * imaginary;
        }
        double gainDb = DB_PER_NEPER * Math.log(scale * power + Double.MIN_NORMAL);
        return toExactM == null ? gainDb : toExactM.apply(gainDb);
    }
}

package dev.fadewire.emulator.internal.phy;

/** The frequencies that a channel takes. */
public record Spectrum(double lowHertz, double highHertz) {
    /** The lower edges from which the wide channels of 5 and 6 GHz are counted. */
    private static final double[] EDGES = {5945e6, 5735e6, 5490e6, 5170e6};

    /** At 2.4 GHz, the second half of a wide channel lies above the primary up to here, and below it from then on. */
    private static final double CHANNEL_7 = 2442e6;

    /** The channel of this width that has this primary channel of 20 MHz. */
    public static Spectrum of(double primaryHertz, int widthMhz) {
        double width = 1e6 * widthMhz;
        double low = primaryHertz <= CHANNEL_7 || widthMhz == 20 ? primaryHertz - 10e6 : primaryHertz + 10e6 - width;
        for (double edge : EDGES) {
            if (widthMhz > 20 && primaryHertz > edge) {
                low = edge + width * Math.floor((primaryHertz - edge) / width);
                break;
            }
        }
        return new Spectrum(low, low + width);
    }

    /** How much of a signal that fills this channel falls into the other. */
    public double shareIn(Spectrum other) {
        return Math.max(0, Math.min(highHertz, other.highHertz) - Math.max(lowHertz, other.lowHertz))
                / (highHertz - lowHertz);
    }
}

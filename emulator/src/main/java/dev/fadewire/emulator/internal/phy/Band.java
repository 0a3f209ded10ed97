package dev.fadewire.emulator.internal.phy;

/** Where in the spectrum a channel lies. */
public enum Band {
    GHZ_2_4("2.4"),
    GHZ_5("5"),
    GHZ_6("6");

    private final String gigahertz;

    Band(String gigahertz) {
        this.gigahertz = gigahertz;
    }

    public static Band of(double hertz) {
        return hertz < 4900e6 ? GHZ_2_4 : hertz < 5930e6 ? GHZ_5 : GHZ_6;
    }

    public long sifsNanos() {
        return this == GHZ_2_4 ? 10_000 : 16_000;
    }

    /** The silence that ends an OFDM PPDU, and gives the decoder the time that the longer SIFS gives it elsewhere. */
    public long signalExtensionNanos() {
        return GHZ_5.sifsNanos() - sifsNanos();
    }

    @Override
    public String toString() {
        return gigahertz + " GHz";
    }
}

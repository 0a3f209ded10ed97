package dev.fadewire.emulator;

import dev.fadewire.emulator.internal.options.Setting;
import org.jspecify.annotations.Nullable;

/** A bursty probability adjustment: what a run of successes or losses adds to the next frame's chance of success. */
public final class Bpa {
    private final String text;

    private Bpa(String text) {
        this.text = Texts.checked(Setting.BPA, text);
    }

    /** Adds {@code up} after a success, and takes {@code down} off after a loss. */
    public static Bpa ideal(double up, double down) {
        return new Bpa("ideal:up=" + up + ",down=" + down);
    }

    /** Rises with the length of the run towards {@code scale}, and the more slowly the larger {@code stretch} is. */
    public static Bpa erf(double scale, double stretch) {
        return new Bpa("erf:scale=" + scale + ",stretch=" + stretch);
    }

    /** Any shape, as it is written after {@code --bpa}. */
    public static Bpa parse(String text) {
        return new Bpa(text);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bpa same && text.equals(same.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** As on the command line. */
    @Override
    public String toString() {
        return text;
    }
}

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.phy.Fade;

/** A path's fade as it stood for one frame. It has a {@link Fade} of its own, so that another thread may read it. */
public record FadeSnapshot(Fade fade, double wavelengths, double dopplerHertz) {
    /** The gain so many seconds later, at the same speed. */
    public double gainDb(double seconds) {
        return fade.gainDb(wavelengths + dopplerHertz * seconds);
    }
}

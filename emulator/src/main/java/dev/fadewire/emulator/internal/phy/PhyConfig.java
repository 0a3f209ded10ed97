package dev.fadewire.emulator.internal.phy;

import org.jspecify.annotations.Nullable;

/**
 * What a radio is like, apart from its power and its sensitivity.
 *
 * @param fading how its signal fades over time, if it does
 * @param noiseDbm in 20 MHz
 * @param captureDb how much stronger a new frame must be to capture the receiver from the current one
 */
public record PhyConfig(
        ErrorRateModel errors,
        SymbolFading symbolFading,
        @Nullable Fading fading,
        double noiseDbm,
        double captureDb) {
    public double noiseDbm(int widthMhz) {
        return noiseDbm + RadioMath.DOUBLING_DB * RadioMath.doublingsOf(widthMhz);
    }
}

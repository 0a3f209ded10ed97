package dev.fadewire.emulator.internal.phy;

/**
 * What a radio is like, apart from its power and its sensitivity.
 *
 * @param captureDb a frame this much stronger takes the receiver away from the one that it follows
 */
public record PhyConfig(ErrorRateModel errors, Fading fading, double noiseDbm, double captureDb) {}

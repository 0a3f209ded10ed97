package dev.fadewire.emulator.internal.phy;

/**
 * What a radio is like, apart from its power and its sensitivity.
 *
 * @param captureDb how much stronger a new frame must be to capture the receiver from the current one
 */
public record PhyConfig(ErrorRateModel errors, Fading fading, double noiseDbm, double captureDb) {}

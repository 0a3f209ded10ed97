package dev.fadewire.emulator.internal.random;

/**
 * How often something happens, as in {@code 1%} or {@code 1%,correlation=25%}.
 *
 * @param correlation between one outcome and the next; it does not move the mean
 */
public record Chance(double probability, double correlation) {}

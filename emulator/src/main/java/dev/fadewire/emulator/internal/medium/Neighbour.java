package dev.fadewire.emulator.internal.medium;

/**
 * A station that a sender's signal reaches.
 *
 * @param isAudible whether the signal alone is enough to be noticed; otherwise it only interferes
 */
record Neighbour(int station, long delayNanos, double signalDbm, double milliwatts, boolean isAudible) {}

package dev.fadewire.emulator.internal.medium;

/**
 * A station that a sender's signal reaches. The signals are means, before any fading.
 *
 * @param milliwatts what of the signal falls into the station's channel
 * @param isAudible whether that alone is enough to be noticed; otherwise it only interferes
 * @param isTuned whether the station has the same primary channel, without which it cannot read the signal
 */
record Neighbour(
        int station, long delayNanos, double signalDbm, double milliwatts, boolean isAudible, boolean isTuned) {}

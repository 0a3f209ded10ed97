package dev.fadewire.emulator.internal.channel;

/**
 * One MPDU's reception, as a simulator's own radio has seen it.
 *
 * @param chance that the frame is intact, by that radio's model
 * @param chanceAfterDraw 0 or 1 if the simulator has drawn against that chance, and else the same
 * @param signalDbm NaN if unknown, like the noise
 */
public record Hearing(
        long startNanos, long durationNanos, double chance, double chanceAfterDraw, double signalDbm, double noiseDbm) {
    public long endNanos() {
        return startNanos + durationNanos;
    }
}

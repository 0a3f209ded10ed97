package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.random.Distribution;

/**
 * How the delay varies, as in {@code 2ms} or {@code 2ms,distribution=normal,correlation=25%,reorder}.
 *
 * @param reorders whether a frame may overtake another
 * @param isBeforeRate whether frames are delayed first and then sent at the rate, as in netem, so that none come in a clump
 */
public record Jitter(
        long nanos, Distribution distribution, double correlation, boolean reorders, boolean isBeforeRate) {

    /** The most that a draw can take off the delay. */
    public long reachNanos() {
        return (long) (distribution.reach() * nanos);
    }
}

package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.random.Distribution;

/**
 * The option {@code slot}, which lets frames leave only in bursts: {@code
 * 5ms[,jitter=1ms][,distribution=normal][,frames=32][,bytes=64kB]}.
 *
 * @param isOnDemand whether an interval starts only when a frame waits, as in netem; or else they follow each other for ever
 */
public record Slots(
        long intervalNanos, long jitterNanos, Distribution distribution, long frames, long bytes, boolean isOnDemand) {}

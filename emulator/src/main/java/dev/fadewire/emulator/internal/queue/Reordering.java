package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.random.Chance;

/**
 * Which frames skip the delay, as in {@code 25%} or {@code 25%,correlation=50%,gap=5}.
 *
 * @param gap after one that did, the next that may is so many frames later
 */
public record Reordering(Chance chance, long gap) {}

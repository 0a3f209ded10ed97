package dev.fadewire.analysis.internal.rare;

import java.io.Serializable;

/** A stretch of simulated time from a fresh snapshot. Its samples count only after the warm-up. */
public record ObservationWindow(long warmUpNanos, long lengthNanos) implements Serializable {
    long endNanos() {
        return warmUpNanos + lengthNanos;
    }
}

package dev.fadewire.analysis.internal.rare;

import java.io.Serializable;

/** The simulated time that one path covers from a fresh start. Samples count only after the warm-up. */
public record ObservationWindow(long warmUpNanos, long lengthNanos) implements Serializable {
    long endNanos() {
        return warmUpNanos + lengthNanos;
    }
}

package dev.fadewire.emulator.internal.simulation;

import java.io.Serializable;

/**
 * Traffic from one port.
 *
 * @param plan the number of the link or medium
 * @param to another port of it, {@link #ALL} or {@link #NEAREST}
 */
public record Flow(int plan, int from, int to, Traffic traffic) implements Serializable {
    /** Broadcasts. */
    public static final int ALL = -1;

    /** To the station that hears it best at the start; it is silent if there is none. */
    public static final int NEAREST = -2;
}

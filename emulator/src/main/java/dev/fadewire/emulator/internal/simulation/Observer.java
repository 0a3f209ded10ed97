package dev.fadewire.emulator.internal.simulation;

import dev.fadewire.emulator.internal.link.Listener;

/** Hears what becomes of a simulation's frames. */
public interface Observer extends Listener<Payload> {
    /** A frame is about to be offered, and finds so many at its port, the one being sent included. */
    default void arriving(Payload frame, int backlog) {}
}

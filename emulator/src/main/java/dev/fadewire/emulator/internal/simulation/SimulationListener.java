package dev.fadewire.emulator.internal.simulation;

import dev.fadewire.emulator.internal.queue.FrameListener;

/** Hears what becomes of a simulation's frames. */
public interface SimulationListener extends FrameListener<SyntheticFrame> {
    /** A frame is about to be offered, and finds so many at its port, the one being sent included. */
    default void arriving(SyntheticFrame frame, int backlog) {}
}

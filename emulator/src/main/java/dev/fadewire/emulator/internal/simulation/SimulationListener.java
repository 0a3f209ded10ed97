package dev.fadewire.emulator.internal.simulation;

import dev.fadewire.emulator.internal.queue.FrameListener;

/** A {@link FrameListener} that also sees each frame of a simulation before it is offered. */
public interface SimulationListener extends FrameListener<SyntheticFrame> {
    /** A frame is about to be offered, and finds so many at its port, the one being sent included. */
    default void arriving(SyntheticFrame frame, int backlog) {}
}

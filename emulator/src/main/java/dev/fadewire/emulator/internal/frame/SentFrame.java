package dev.fadewire.emulator.internal.frame;

import org.jspecify.annotations.Nullable;

/** One transmission on shared air. */
public interface SentFrame<F extends Frame> extends Frame {
    int sender();

    /** What it carries; null for an ACK, RTS or CTS of the DCF. */
    @Nullable
    F frame();
}

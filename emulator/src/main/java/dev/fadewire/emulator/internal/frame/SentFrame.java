package dev.fadewire.emulator.internal.frame;

import org.jspecify.annotations.Nullable;

/** A PPDU on shared air, as listeners see it. */
public interface SentFrame<F extends Frame> extends Frame {
    int sender();

    /** What it carries; null for an ACK, RTS or CTS of the DCF. */
    @Nullable
    F frame();
}

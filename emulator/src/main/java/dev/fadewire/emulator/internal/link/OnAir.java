package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Frame;
import org.jspecify.annotations.Nullable;

/** One transmission on shared air. */
public interface OnAir<F extends Frame> extends Frame {
    int sender();

    /** What it carries; null for an ACK, RTS or CTS of the DCF. */
    @Nullable
    F frame();
}

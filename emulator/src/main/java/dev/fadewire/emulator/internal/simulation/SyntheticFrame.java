package dev.fadewire.emulator.internal.simulation;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;

/**
 * A frame from a simulated source, with a length but no content. As an MPDU it also counts a header, LLC/SNAP and an
 * FCS.
 *
 * @param source the number of the source that made it
 */
public record SyntheticFrame(int source, int bytes, MacHeader header, long offeredNanos) implements Frame {

    @Override
    public int mpduBytes() {
        return bytes + MPDU_OVERHEAD;
    }

    /** A flow is what one port sends to another. */
    @Override
    public long flowHash() {
        return header.receiver();
    }
}

package dev.fadewire.emulator.internal.simulation;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;

/**
 * A made-up frame. On a plain link it has just its bytes, and in an MPDU also a header, LLC/SNAP and an FCS.
 *
 * @param source the number of the source that made it
 */
public record SyntheticFrame(int source, int bytes, MacHeader header, long offeredNanos) implements Frame {

    @Override
    public int mpduBytes() {
        return bytes + MPDU_OVERHEAD;
    }
}

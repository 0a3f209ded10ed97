package dev.fadewire.emulator.internal;

import dev.fadewire.emulator.internal.frame.Frame;

/** A frame that is only a number and a length. */
public record SizedFrame(int id, int bytes) implements Frame {
    @Override
    public int mpduBytes() {
        return bytes;
    }
}

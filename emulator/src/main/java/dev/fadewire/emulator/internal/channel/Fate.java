package dev.fadewire.emulator.internal.channel;

/** What became of a frame on the air. */
public enum Fate {
    INTACT,
    /** At least one bit was hit. */
    DAMAGED,
    /** The whole frame is lost, without any particular bit being wrong. */
    ERASED
}

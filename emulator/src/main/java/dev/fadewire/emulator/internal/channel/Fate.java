package dev.fadewire.emulator.internal.channel;

/** What became of a frame on the air. */
public enum Fate {
    INTACT,
    /** At least one bit was hit. */
    DAMAGED,
    /** It is gone as a whole, with no bit to point at. */
    ERASED
}

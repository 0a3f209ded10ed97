package dev.fadewire.bridge;

/** One end of a link. */
public enum End {
    /** Where the forward direction starts. */
    A,
    /** Where the reverse direction starts. */
    B;

    int port() {
        return this == A ? 0 : 1;
    }
}

package dev.fadewire.bridge;

/** One end of a link. */
public enum End {
    /** Where the forward direction starts. */
    A,
    /** Where the reverse direction starts. */
    B;

    /** Returns the port name that this end has in a {@link FrameFate}. */
    String port() {
        return this == A ? "a" : "b";
    }
}

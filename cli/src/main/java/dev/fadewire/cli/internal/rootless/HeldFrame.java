package dev.fadewire.cli.internal.rootless;

/** A frame that has crossed the link, and waits for the real destination's answer. Call one method, once, on any thread. */
interface HeldFrame {
    /** Gives the frame to the gateway's kernel. */
    void deliver();

    void discard();
}

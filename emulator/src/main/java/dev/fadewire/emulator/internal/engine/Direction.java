package dev.fadewire.emulator.internal.engine;

import java.util.List;

/** The two ways through a link between the ends A and B. */
public enum Direction {
    /** From A to B. */
    FORWARD("forward"),
    /** From B to A. */
    REVERSE("reverse");

    public static final List<Direction> BOTH = List.of(FORWARD, REVERSE);

    private final String key;

    Direction(String key) {
        this.key = key;
    }

    /** Its name in flags and in JSON. */
    public String key() {
        return key;
    }

    /** The port of a link at which its frames enter. */
    public int port() {
        return choose(0, 1);
    }

    public <T> T choose(T forward, T reverse) {
        return this == FORWARD ? forward : reverse;
    }
}

package dev.fadewire.bridge.internal.sim;

import dev.fadewire.emulator.internal.options.text.Choices;
import java.util.Map;

/** Where a live run's time comes from. */
public enum ClockMode {
    /** The monotonic clock. */
    REAL_TIME(1, "realtime"),
    /** The connected simulators. */
    LOCKSTEP(2, "lockstep");

    private final int code;
    private final String word;

    ClockMode(int code, String word) {
        this.code = code;
        this.word = word;
    }

    public static ClockMode parse(String text) {
        return Choices.pick("clock", text, Map.of(REAL_TIME.word, REAL_TIME, LOCKSTEP.word, LOCKSTEP));
    }

    /** Its number in the protocol. */
    int code() {
        return code;
    }

    /** Its name on the command line. */
    public String word() {
        return word;
    }
}

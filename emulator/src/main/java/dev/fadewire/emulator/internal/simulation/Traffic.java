package dev.fadewire.emulator.internal.simulation;

import java.io.Serializable;

/**
 * When a source sends, and how much.
 *
 * @param framesPerSecond NaN where a load is given, or the source is saturated
 * @param load the share of what the link can carry, or NaN
 */
public record Traffic(Kind kind, int bytes, double framesPerSecond, double load) implements Serializable {

    /** How frames follow each other. */
    public enum Kind {
        /** The next one comes as soon as the sender is through with the last. */
        SATURATED,
        POISSON,
        CONSTANT
    }
}

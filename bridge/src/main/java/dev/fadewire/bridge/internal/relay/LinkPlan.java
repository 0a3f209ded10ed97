package dev.fadewire.bridge.internal.relay;

import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Settings;

/** A link's name, and the options of its two directions. */
public record LinkPlan(String name, Settings forward, Settings reverse) {
    /** The name of a link that is alone, and was given none. */
    public static final String ONLY_LINK = "link";

    public Settings of(Direction direction) {
        return direction.choose(forward, reverse);
    }

    /** The options that were given, once if the directions agree. */
    @Override
    public String toString() {
        boolean agree = forward.toString().equals(reverse.toString());
        return agree ? forward.toString() : "forward: " + forward + "; reverse: " + reverse;
    }
}

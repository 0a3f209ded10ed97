package dev.fadewire.bridge.internal.relay;

import dev.fadewire.emulator.internal.link.Change;
import dev.fadewire.emulator.internal.link.Settings;
import java.util.List;

/** A link's name, the options that its two directions start with, and their changes in the order of time. */
public record LinkPlan(String name, Settings forward, Settings reverse, List<Change> timeline) {
    /** The name of a link that is alone, and was given none. */
    public static final String ONLY_LINK = "link";
}

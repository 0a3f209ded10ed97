package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import java.util.LinkedHashSet;
import java.util.Set;

/** Tells the user how a measured trace was read, and what of it or of the other options will not count. */
final class TimelineNotes {
    private TimelineNotes() {}

    static Set<String> of(LinkSettings options) {
        Set<String> notes = new LinkedHashSet<>();
        for (Direction direction : Direction.BOTH) {
            Settings own = options.of(direction);
            own.get(Setting.TIMELINE).ifPresent(file -> {
                notes.addAll(file.notes());
                file.changedIn(direction).stream()
                        .filter(own::has)
                        .forEach(setting -> notes.add(setting.key() + " " + own.text(setting) + " holds only until "
                                + file.name() + " replaces it."));
                if (file.hasDirections() && options.forward().differs(options.reverse(), Setting.TIMELINE)) {
                    notes.add(file.name() + " is given only for the " + direction.key()
                            + " direction, so no column applies to the other.");
                }
            });
        }
        return notes;
    }
}

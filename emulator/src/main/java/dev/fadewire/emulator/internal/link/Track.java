package dev.fadewire.emulator.internal.link;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The timeline of one port.
 *
 * @param initial what its first cue starts from
 * @param scripts lists of cues, each in order and not empty. Ports that steps name together share one list.
 */
public record Track(int port, Settings initial, List<List<Cue>> scripts) implements Serializable {
    /** For each cue that brings a new preset, the options that go back to their defaults with it, if any. */
    public Map<Cue, Settings> resets() {
        Map<Cue, Settings> resets = new LinkedHashMap<>();
        for (Playhead head = Playhead.skimming(this); !head.hasEnded(); head.next()) {
            head.reaching()
                    .filter(cue -> cue.goal.hasPreset())
                    .ifPresent(cue -> resets.put(cue, head.inForce().resetsFor(cue.goal)));
        }
        resets.values().removeIf(defaults -> defaults.given().isEmpty());
        return resets;
    }
}

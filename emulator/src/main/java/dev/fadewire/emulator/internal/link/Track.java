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
    /** Equal for tracks that have the same cues, and whose presets have set the same options at the start. */
    public Object likeness() {
        return List.of(
                scripts.stream().map(script -> script.get(0)).toList(),
                initial.texts(true).keySet());
    }

    /** For each cue that brings a new preset, the options that go back to their defaults with it, if any. */
    public Map<Cue, Settings> resets() {
        Map<Cue, Settings> resets = new LinkedHashMap<>();
        long lastNanos = scripts.stream()
                .flatMap(List::stream)
                .filter(cue -> cue.goal.hasPreset())
                .mapToLong(cue -> cue.timeOf(cue.strides()))
                .max()
                .orElse(-1);
        for (Playhead head = Playhead.skimming(this); !head.hasEnded() && head.nextNanos() <= lastNanos; head.next()) {
            head.reaching()
                    .filter(cue -> cue.goal.hasPreset())
                    .ifPresent(cue -> resets.put(cue, head.inForce().resetsFor(cue.goal)));
        }
        resets.values().removeIf(defaults -> defaults.given().isEmpty());
        return resets;
    }
}

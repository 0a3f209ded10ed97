package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.options.Settings;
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
public record PortTimeline(int port, Settings initial, List<List<TimedStep>> scripts) implements Serializable {
    /** Equal for tracks that have the same cues, and whose presets have set the same options at the start. */
    public Object likeness() {
        return List.of(
                scripts.stream().map(script -> script.get(0)).toList(),
                initial.texts(true).keySet());
    }

    /** For each cue that brings a new preset, the options that go back to their defaults with it, if any. */
    public Map<TimedStep, Settings> resets() {
        Map<TimedStep, Settings> resets = new LinkedHashMap<>();
        long lastNanos = scripts.stream()
                .flatMap(List::stream)
                .filter(step -> step.goal.hasPreset())
                .mapToLong(step -> step.timeOf(step.strides()))
                .max()
                .orElse(-1);
        for (TimelineCursor head = TimelineCursor.skimming(this);
                !head.hasEnded() && head.nextNanos() <= lastNanos;
                head.next()) {
            head.reaching()
                    .filter(step -> step.goal.hasPreset())
                    .ifPresent(step -> resets.put(step, head.inForce().resetsFor(step.goal)));
        }
        resets.values().removeIf(defaults -> defaults.given().isEmpty());
        return resets;
    }
}

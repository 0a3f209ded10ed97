package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.options.Settings;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The timeline of one port.
 *
 * @param initial the settings before its first step
 * @param stepLists lists of steps, each in order and not empty. Ports with the same steps share one list.
 */
public record PortTimeline(int port, Settings initial, List<List<TimedStep>> stepLists) implements Serializable {
    /**
     * A key that is equal for timelines that have the same steps, and whose presets set the same options at the start.
     */
    public Object groupingKey() {
        return List.of(
                stepLists.stream().map(stepList -> stepList.get(0)).toList(),
                initial.texts(true).keySet());
    }

    /** For each step that brings a new preset, the options that it resets to their defaults, if any. */
    public Map<TimedStep, Settings> resets() {
        Map<TimedStep, Settings> resets = new LinkedHashMap<>();
        long lastNanos = stepLists.stream()
                .flatMap(List::stream)
                .filter(step -> step.goal.hasPreset())
                .mapToLong(step -> step.timeOf(step.increments()))
                .max()
                .orElse(-1);
        for (TimelineCursor cursor = TimelineCursor.forChecking(this);
                !cursor.hasEnded() && cursor.nextNanos() <= lastNanos;
                cursor.next()) {
            cursor.stepCompletedNext()
                    .filter(step -> step.goal.hasPreset())
                    .ifPresent(step -> resets.put(step, cursor.inForce().resetsFor(step.goal)));
        }
        resets.values().removeIf(defaults -> defaults.given().isEmpty());
        return resets;
    }
}

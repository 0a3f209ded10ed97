package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.plan.PortTimeline;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A preset (a profile or a netem line) resets the options that the previous one set. This class expresses those resets
 * as explicit steps, for a recording that has only single options.
 */
final class PresetResets {
    /** Stations, or links in one direction, that have the same resets. */
    private record Group(PortTimeline timeline, List<String> names) {}

    private final IdentityHashMap<Step, List<Step>> byStep = new IdentityHashMap<>();

    PresetResets(ScenarioSpec scenario) {
        if (scenario.timeline().stream()
                .noneMatch(step -> step.options().forward().hasPreset()
                        || step.options().reverse().hasPreset())) {
            return;
        }
        TimelineBuilder builder = new TimelineBuilder(scenario.timeline());
        Map<Object, Group> links = new LinkedHashMap<>();
        for (ScenarioSpec.Link link : scenario.links()) {
            ScenarioSpec.timelinesOf(link, builder).forEach(timeline -> join(links, timeline, link.name()));
        }
        Map<Object, Group> stations = new LinkedHashMap<>();
        scenario.timelinesOfStations(builder)
                .forEach(timeline -> join(
                        stations,
                        timeline,
                        scenario.stations().get(timeline.port()).name()));

        for (Group group : links.values()) {
            List<Direction> direction = List.of(Direction.BOTH.get(group.timeline.port()));
            group.timeline
                    .resets()
                    .forEach((timedStep, defaults) -> add(
                            builder.stepOf(timedStep),
                            group.names,
                            List.of(),
                            LinkSettings.both(defaults).onlyFor(direction)));
        }
        for (Group group : stations.values()) {
            group.timeline
                    .resets()
                    .forEach((timedStep, defaults) ->
                            add(builder.stepOf(timedStep), List.of(), group.names, LinkSettings.both(defaults)));
        }
    }

    List<Step> of(Step step) {
        return byStep.getOrDefault(step, List.of());
    }

    private static void join(Map<Object, Group> groups, PortTimeline timeline, String name) {
        groups.computeIfAbsent(timeline.groupingKey(), unused -> new Group(timeline, new ArrayList<>()))
                .names
                .add(name);
    }

    private void add(Step step, List<String> links, List<String> stations, LinkSettings defaults) {
        byStep.computeIfAbsent(step, unused -> new ArrayList<>())
                .add(new Step(
                        step.atNanos() + step.overNanos(),
                        0,
                        step.forNanos(),
                        links,
                        stations,
                        defaults,
                        step.place()));
    }
}

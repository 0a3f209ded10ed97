package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.plan.PortTimeline;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What each new preset of a timeline takes back, as steps of single options. */
final class PresetResets {
    /** Links in one direction, or stations, for which the same is taken back. */
    private record Alike(PortTimeline track, List<String> names) {}

    private final IdentityHashMap<Step, List<Step>> byStep = new IdentityHashMap<>();

    PresetResets(ScenarioSpec scenario) {
        if (scenario.timeline().stream()
                .noneMatch(step -> step.options().forward().hasPreset()
                        || step.options().reverse().hasPreset())) {
            return;
        }
        TimelineBuilder dealt = new TimelineBuilder(scenario.timeline());
        Map<Object, Alike> links = new LinkedHashMap<>();
        for (ScenarioSpec.Link link : scenario.links()) {
            ScenarioSpec.tracksOf(link, dealt).forEach(track -> join(links, track, link.name()));
        }
        Map<Object, Alike> stations = new LinkedHashMap<>();
        scenario.tracksOfStations(dealt)
                .forEach(track -> join(
                        stations, track, scenario.stations().get(track.port()).name()));

        for (Alike alike : links.values()) {
            List<Direction> direction = List.of(Direction.BOTH.get(alike.track.port()));
            alike.track
                    .resets()
                    .forEach((cue, defaults) -> add(
                            dealt.stepOf(cue),
                            alike.names,
                            List.of(),
                            LinkSettings.both(defaults).onlyFor(direction)));
        }
        for (Alike alike : stations.values()) {
            alike.track
                    .resets()
                    .forEach((cue, defaults) ->
                            add(dealt.stepOf(cue), List.of(), alike.names, LinkSettings.both(defaults)));
        }
    }

    List<Step> of(Step step) {
        return byStep.getOrDefault(step, List.of());
    }

    private static void join(Map<Object, Alike> groups, PortTimeline track, String name) {
        groups.computeIfAbsent(track.likeness(), unused -> new Alike(track, new ArrayList<>()))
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

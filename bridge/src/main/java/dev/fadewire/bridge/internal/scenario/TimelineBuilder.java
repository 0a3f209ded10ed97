package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.PortTimeline;
import dev.fadewire.emulator.internal.options.plan.TimedStep;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a scenario's steps into a timeline for each port. Ports that the same steps name share one list of them, to
 * save memory.
 */
final class TimelineBuilder {
    /** The steps that name the same links and stations. */
    private static final class StepGroup {
        final Map<Direction, List<TimedStep>> stepLists = new EnumMap<>(Direction.class);
    }

    private final List<Step> steps;
    private final StepGroup forAllPorts = new StepGroup();
    private final Map<String, Set<StepGroup>> byLink = new HashMap<>();
    private final Map<String, Set<StepGroup>> byStation = new HashMap<>();

    TimelineBuilder(List<Step> written) {
        steps = written.stream().sorted(Comparator.comparingLong(Step::atNanos)).toList();
        // A list may name thousands of stations, so it is compared only when it is first met.
        IdentityHashMap<List<String>, Integer> known = new IdentityHashMap<>();
        Map<List<String>, Integer> numbers = new HashMap<>();
        Function<List<String>, Integer> numberOf = names ->
                known.computeIfAbsent(names, first -> numbers.computeIfAbsent(first, unused -> numbers.size()));
        Map<List<Integer>, StepGroup> groups = new HashMap<>();
        for (int order = 0; order < steps.size(); order++) {
            Step step = steps.get(order);
            addTimedSteps(
                    order,
                    groups.computeIfAbsent(
                            List.of(numberOf.apply(step.links()), numberOf.apply(step.stations())),
                            unused -> groupOf(step)));
        }
    }

    /** Returns the timeline of one direction, or nothing if no step applies to it. */
    Stream<PortTimeline> ofLink(ScenarioSpec.Link link, Direction direction) {
        return timelineOf(
                byLink.get(link.name()),
                direction,
                direction.port(),
                link.options().of(direction));
    }

    Stream<PortTimeline> ofStation(String name, int port, Settings initial) {
        return timelineOf(byStation.get(name), Direction.FORWARD, port, initial);
    }

    Step stepOf(TimedStep timedStep) {
        return steps.get(timedStep.order());
    }

    private StepGroup groupOf(Step step) {
        StepGroup group = step.links().isEmpty() && step.stations().isEmpty() ? forAllPorts : new StepGroup();
        step.links()
                .forEach(name -> byLink.computeIfAbsent(name, unused -> new LinkedHashSet<>())
                        .add(group));
        step.stations()
                .forEach(name -> byStation
                        .computeIfAbsent(name, unused -> new LinkedHashSet<>())
                        .add(group));
        return group;
    }

    private void addTimedSteps(int order, StepGroup group) {
        Step step = steps.get(order);
        for (Direction direction : Direction.BOTH) {
            Settings goal = step.options().of(direction);
            if (!goal.given().isEmpty() || goal.hasPreset()) {
                group.stepLists
                        .computeIfAbsent(direction, unused -> new ArrayList<>())
                        .add(new TimedStep(
                                order, step.atNanos(), step.overNanos(), step.forNanos(), goal, step.place()));
            }
        }
    }

    private Stream<PortTimeline> timelineOf(
            @Nullable Set<StepGroup> own, Direction direction, int port, Settings initial) {
        List<List<TimedStep>> stepLists = Stream.concat(
                        Stream.of(forAllPorts), Stream.ofNullable(own).flatMap(Set::stream))
                .flatMap(group -> Stream.ofNullable(group.stepLists.get(direction)))
                .toList();
        return stepLists.isEmpty() ? Stream.of() : Stream.of(new PortTimeline(port, initial, stepLists));
    }
}

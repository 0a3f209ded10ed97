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

/** Deals a scenario's steps out to its ports. The ports that steps name together share those steps' cues. */
final class TimelineBuilder {
    /** The steps that name the same links and stations. */
    private static final class Audience {
        final Map<Direction, List<TimedStep>> scripts = new EnumMap<>(Direction.class);
    }

    private final List<Step> steps;
    private final Audience everybody = new Audience();
    private final Map<String, Set<Audience>> byLink = new HashMap<>();
    private final Map<String, Set<Audience>> byStation = new HashMap<>();

    TimelineBuilder(List<Step> written) {
        steps = written.stream().sorted(Comparator.comparingLong(Step::atNanos)).toList();
        // A list may name thousands of stations, so it is compared only when it is first met.
        IdentityHashMap<List<String>, Integer> known = new IdentityHashMap<>();
        Map<List<String>, Integer> numbers = new HashMap<>();
        Function<List<String>, Integer> numberOf = names ->
                known.computeIfAbsent(names, first -> numbers.computeIfAbsent(first, unused -> numbers.size()));
        Map<List<Integer>, Audience> audiences = new HashMap<>();
        for (int order = 0; order < steps.size(); order++) {
            Step step = steps.get(order);
            addCues(
                    order,
                    audiences.computeIfAbsent(
                            List.of(numberOf.apply(step.links()), numberOf.apply(step.stations())),
                            unused -> audienceOf(step)));
        }
    }

    /** One track, or none. */
    Stream<PortTimeline> ofLink(ScenarioSpec.Link link, Direction direction) {
        return trackOf(
                byLink.get(link.name()),
                direction,
                direction.port(),
                link.options().of(direction));
    }

    Stream<PortTimeline> ofStation(String name, int port, Settings initial) {
        return trackOf(byStation.get(name), Direction.FORWARD, port, initial);
    }

    Step stepOf(TimedStep cue) {
        return steps.get(cue.order());
    }

    private Audience audienceOf(Step step) {
        Audience audience = step.links().isEmpty() && step.stations().isEmpty() ? everybody : new Audience();
        step.links()
                .forEach(name -> byLink.computeIfAbsent(name, unused -> new LinkedHashSet<>())
                        .add(audience));
        step.stations()
                .forEach(name -> byStation
                        .computeIfAbsent(name, unused -> new LinkedHashSet<>())
                        .add(audience));
        return audience;
    }

    private void addCues(int order, Audience audience) {
        Step step = steps.get(order);
        for (Direction direction : Direction.BOTH) {
            Settings goal = step.options().of(direction);
            if (!goal.given().isEmpty() || goal.hasPreset()) {
                audience.scripts
                        .computeIfAbsent(direction, unused -> new ArrayList<>())
                        .add(new TimedStep(
                                order, step.atNanos(), step.overNanos(), step.forNanos(), goal, step.place()));
            }
        }
    }

    private Stream<PortTimeline> trackOf(@Nullable Set<Audience> own, Direction direction, int port, Settings initial) {
        List<List<TimedStep>> scripts = Stream.concat(
                        Stream.of(everybody), Stream.ofNullable(own).flatMap(Set::stream))
                .flatMap(audience -> Stream.ofNullable(audience.scripts.get(direction)))
                .toList();
        return scripts.isEmpty() ? Stream.of() : Stream.of(new PortTimeline(port, initial, scripts));
    }
}

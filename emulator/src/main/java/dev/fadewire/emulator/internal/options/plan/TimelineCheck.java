package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the faults of a timeline before the run, without replaying it for every port. Each step is checked once. If an
 * option can ramp from each of its values to the next, it can between any two. Only otherwise are the ports' timelines
 * replayed.
 */
public final class TimelineCheck {
    /**
     * Where a ramp is sampled. The fractions are irrational, so that an option that needs whole numbers cannot pass by
     * luck.
     */
    private static final double[] SHARES = {1 / (1000 + Math.PI), 1 / Math.E, 1 - 1 / (1000 + Math.PI)};

    private record Port(Plan plan, PortTimeline timeline) {}

    private final List<Port> ports;
    private final Map<Setting<?>, Set<String>> values = new HashMap<>();
    private final Set<Setting<?>> needingReplay = new HashSet<>();

    private TimelineCheck(List<Plan> plans) {
        ports = plans.stream()
                .flatMap(plan -> plan.timeline().stream().map(timeline -> new Port(plan, timeline)))
                .toList();
    }

    /** Refuses a change that its port could not take, and a ramp with no way from the values before it. */
    public static void check(List<Plan> plans) {
        plans.stream()
                .filter(plan -> !plan.timeline().isEmpty())
                .collect(Collectors.groupingBy(
                        plan -> List.of(plan.isMedium(), plan.isShared()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(alike -> new TimelineCheck(alike).run(alike.get(0)));
    }

    private void run(Plan any) {
        Set<String> names = any.namesOfAnyCase();
        boolean isShared = any.isShared();
        Set<List<TimedStep>> stepLists = Collections.newSetFromMap(new IdentityHashMap<>());
        List<TimedStep> steps = new ArrayList<>();
        for (Port port : ports) {
            port.timeline.stepLists().stream()
                    .filter(stepLists::add)
                    .flatMap(List::stream)
                    .forEach(step -> {
                        steps.add(step);
                        port.plan.check(
                                new SettingsChange(step.timeOf(step.increments()), port.timeline.port(), step.goal),
                                isShared,
                                names);
                    });
        }
        collectValues(steps);
        values.forEach((setting, texts) -> {
            if (!rampsFreely(setting, List.copyOf(texts), isShared, names)) {
                needingReplay.add(setting);
            }
        });
        if (!needingReplay.isEmpty()) {
            replayPorts(isShared, names);
        }
    }

    /** Collects, for each option that ramps, every value that it may ramp from or to. */
    private void collectValues(List<TimedStep> steps) {
        for (TimedStep step : steps) {
            if (step.increments() > 1) {
                step.goal.given().forEach(setting -> values.putIfAbsent(setting, new LinkedHashSet<>()));
            }
            if (step.forNanos > 0 && step.goal.has(Setting.MAC)) {
                needingReplay.add(Setting.MAC); // undoing it may leave a port without one
            }
        }
        boolean hasPresets = steps.stream().anyMatch(step -> step.goal.hasPreset());
        values.forEach((setting, texts) -> {
            ports.forEach(port -> texts.add(port.timeline.initial().text(setting)));
            steps.stream().filter(step -> step.goal.has(setting)).forEach(step -> texts.add(step.goal.text(setting)));
            if (hasPresets) {
                texts.add(setting.defaultText());
            }
        });
    }

    private static boolean rampsFreely(Setting<?> setting, List<String> texts, boolean isShared, Set<String> names) {
        try {
            for (int i = 0; i < texts.size(); i++) {
                for (double share : SHARES) {
                    OptionConflicts.check(
                            TimedStep.between(setting, texts.get(i), texts.get((i + 1) % texts.size()), share),
                            isShared,
                            names,
                            "");
                }
            }
            return true;
        } catch (InputException notBetweenThese) {
            return false;
        }
    }

    /** Replays one port of each group that has the same initial settings and the same steps. */
    private void replayPorts(boolean isShared, Set<String> names) {
        IdentityHashMap<List<TimedStep>, List<TimedStep>> relevant = new IdentityHashMap<>();
        Set<List<Object>> played = new HashSet<>();
        for (Port port : ports) {
            Settings initial = port.timeline.initial();
            List<List<TimedStep>> stepLists = port.timeline.stepLists().stream()
                    .map(stepList -> relevant.computeIfAbsent(stepList, this::relevantSteps))
                    .filter(stepList -> !stepList.isEmpty())
                    .toList();
            PortTimeline timeline = new PortTimeline(port.timeline.port(), initial, stepLists);
            if (played.add(List.of(
                    timeline.groupingKey(),
                    needingReplay.stream().map(initial::text).toList()))) {
                TimelineCursor cursor = TimelineCursor.forChecking(timeline);
                while (!cursor.hasEnded()) {
                    port.plan.check(cursor.next(), isShared, names);
                }
            }
        }
    }

    private List<TimedStep> relevantSteps(List<TimedStep> stepList) {
        return stepList.stream()
                .filter(step -> step.goal.hasPreset() || needingReplay.stream().anyMatch(step.goal::has))
                .toList();
    }
}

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
 * Finds the faults of a timeline before the run, without playing it for every port. Each step is checked once. An option can
 * ramp between any two of its values if it can from each to the next; only where it cannot are the ports' tracks played.
 */
public final class TimelineCheck {
    /** Near both ends and between them, and never round, so that what must be whole is not. */
    private static final double[] SHARES = {1 / (1000 + Math.PI), 1 / Math.E, 1 - 1 / (1000 + Math.PI)};

    private record Port(Plan plan, PortTimeline timeline) {}

    private final List<Port> ports;
    private final Map<Setting<?>, Set<String>> values = new HashMap<>();
    private final Set<Setting<?>> doubtful = new HashSet<>();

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
        Set<List<TimedStep>> scripts = Collections.newSetFromMap(new IdentityHashMap<>());
        List<TimedStep> steps = new ArrayList<>();
        for (Port port : ports) {
            port.timeline.scripts().stream()
                    .filter(scripts::add)
                    .flatMap(List::stream)
                    .forEach(step -> {
                        steps.add(step);
                        port.plan.check(
                                new SettingsChange(step.timeOf(step.strides()), port.timeline.port(), step.goal),
                                isShared,
                                names);
                    });
        }
        collectValues(steps);
        values.forEach((setting, texts) -> {
            if (!rampsFreely(setting, List.copyOf(texts), isShared, names)) {
                doubtful.add(setting);
            }
        });
        if (!doubtful.isEmpty()) {
            playDoubtful(isShared, names);
        }
    }

    /** Of each option that ramps, all that it may ramp from or to. */
    private void collectValues(List<TimedStep> steps) {
        for (TimedStep step : steps) {
            if (step.strides() > 1) {
                step.goal.given().forEach(setting -> values.putIfAbsent(setting, new LinkedHashSet<>()));
            }
            if (step.forNanos > 0 && step.goal.has(Setting.MAC)) {
                doubtful.add(Setting.MAC); // undoing it may leave a port without one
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

    /** Ports that start alike and have the same cues fare alike, so one stands for all. */
    private void playDoubtful(boolean isShared, Set<String> names) {
        IdentityHashMap<List<TimedStep>, List<TimedStep>> abridged = new IdentityHashMap<>();
        Set<List<Object>> played = new HashSet<>();
        for (Port port : ports) {
            Settings initial = port.timeline.initial();
            List<List<TimedStep>> scripts = port.timeline.scripts().stream()
                    .map(script -> abridged.computeIfAbsent(script, this::abridge))
                    .filter(script -> !script.isEmpty())
                    .toList();
            PortTimeline timeline = new PortTimeline(port.timeline.port(), initial, scripts);
            if (played.add(List.of(
                    timeline.likeness(), doubtful.stream().map(initial::text).toList()))) {
                TimelineCursor head = TimelineCursor.skimming(timeline);
                while (!head.hasEnded()) {
                    port.plan.check(head.next(), isShared, names);
                }
            }
        }
    }

    private List<TimedStep> abridge(List<TimedStep> script) {
        return script.stream()
                .filter(step -> step.goal.hasPreset() || doubtful.stream().anyMatch(step.goal::has))
                .toList();
    }
}

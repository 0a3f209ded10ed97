package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.medium.StationOptions;
import dev.fadewire.emulator.internal.text.InputException;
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
public final class Rehearsal {
    /** Near both ends and between them, and never round, so that what must be whole is not. */
    private static final double[] SHARES = {1 / (1000 + Math.PI), 1 / Math.E, 1 - 1 / (1000 + Math.PI)};

    private record Port(Plan plan, Track track) {}

    private final List<Port> ports;
    private final Map<Setting<?>, Set<String>> values = new HashMap<>();
    private final Set<Setting<?>> doubtful = new HashSet<>();

    private Rehearsal(List<Plan> plans) {
        ports = plans.stream()
                .flatMap(plan -> plan.timeline().stream().map(track -> new Port(plan, track)))
                .toList();
    }

    /** Refuses a change that its port could not take, and a ramp with no way from the values before it. */
    public static void check(List<Plan> plans) {
        plans.stream()
                .filter(plan -> !plan.timeline().isEmpty())
                .collect(Collectors.groupingBy(
                        plan -> List.of(plan.isMedium(), plan.isShared()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(alike -> new Rehearsal(alike).run(alike.get(0)));
    }

    private void run(Plan any) {
        Set<String> names = any.namesOfAnyCase();
        boolean isShared = any.isShared();
        Set<List<Cue>> scripts = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Cue> cues = new ArrayList<>();
        for (Port port : ports) {
            port.track.scripts().stream()
                    .filter(scripts::add)
                    .flatMap(List::stream)
                    .forEach(cue -> {
                        cues.add(cue);
                        port.plan.check(
                                new Change(cue.timeOf(cue.strides()), port.track.port(), cue.goal), isShared, names);
                    });
        }
        collectValues(cues);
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
    private void collectValues(List<Cue> cues) {
        for (Cue cue : cues) {
            if (cue.strides() > 1) {
                cue.goal.given().forEach(setting -> values.putIfAbsent(setting, new LinkedHashSet<>()));
            }
            if (cue.forNanos > 0 && cue.goal.has(Setting.MAC)) {
                doubtful.add(Setting.MAC); // undoing it may leave a port without one
            }
        }
        boolean hasPresets = cues.stream().anyMatch(cue -> cue.goal.hasPreset());
        values.forEach((setting, texts) -> {
            ports.forEach(port -> texts.add(port.track.initial().text(setting)));
            cues.stream().filter(cue -> cue.goal.has(setting)).forEach(cue -> texts.add(cue.goal.text(setting)));
            if (hasPresets) {
                texts.add(setting.defaultText());
            }
        });
    }

    private static boolean rampsFreely(Setting<?> setting, List<String> texts, boolean isShared, Set<String> names) {
        try {
            for (int i = 0; i < texts.size(); i++) {
                for (double share : SHARES) {
                    StationOptions.check(
                            Cue.between(setting, texts.get(i), texts.get((i + 1) % texts.size()), share),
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
        IdentityHashMap<List<Cue>, List<Cue>> abridged = new IdentityHashMap<>();
        Set<List<Object>> played = new HashSet<>();
        for (Port port : ports) {
            Settings initial = port.track.initial();
            List<List<Cue>> scripts = port.track.scripts().stream()
                    .map(script -> abridged.computeIfAbsent(script, this::abridge))
                    .filter(script -> !script.isEmpty())
                    .toList();
            Track track = new Track(port.track.port(), initial, scripts);
            if (played.add(List.of(
                    track.likeness(), doubtful.stream().map(initial::text).toList()))) {
                Playhead head = Playhead.skimming(track);
                while (!head.hasEnded()) {
                    port.plan.check(head.next(), isShared, names);
                }
            }
        }
    }

    private List<Cue> abridge(List<Cue> script) {
        return script.stream()
                .filter(cue -> cue.goal.hasPreset() || doubtful.stream().anyMatch(cue.goal::has))
                .toList();
    }
}

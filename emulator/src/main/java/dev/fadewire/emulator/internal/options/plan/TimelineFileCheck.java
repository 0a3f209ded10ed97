package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.TimelineFile;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Refuses a measured trace that does not fit the ports that it was given for. */
final class TimelineFileCheck {
    private TimelineFileCheck() {}

    static void check(
            boolean isMedium,
            List<Plan.Port> ports,
            List<PortTimeline> timelines,
            boolean isShared,
            Set<String> names) {
        Map<TimelineFile, Set<Direction>> uses = new HashMap<>();
        for (int port = 0; port < ports.size(); port++) {
            Direction direction = Direction.BOTH.get(isMedium ? 0 : port);
            ports.get(port)
                    .settings()
                    .get(Setting.TIMELINE)
                    .ifPresent(file -> uses.computeIfAbsent(file, unused -> new HashSet<>())
                            .add(direction));
        }
        uses.forEach((file, directions) -> {
            if (isMedium && file.hasDirections()) {
                throw new InputException(
                        file.name()
                                + ": a station has no directions. Its options are for what it sends, so leave the columns' prefixes out.");
            }
            if (directions.stream()
                    .allMatch(direction -> file.changedIn(direction).isEmpty())) {
                throw new InputException(file.name() + " has no column for the direction that it is given for."
                        + " Give it for both directions, or rename its columns.");
            }
            directions.stream()
                    .flatMap(file::samples)
                    .forEach(sample -> OptionConflicts.check(sample, isShared, names, ""));
        });
        for (PortTimeline timeline : timelines) {
            ports.get(timeline.port())
                    .settings()
                    .get(Setting.TIMELINE)
                    .ifPresent(file -> checkSteps(timeline, file, Direction.BOTH.get(isMedium ? 0 : timeline.port())));
        }
    }

    /** Refuses a change that names a measured trace, whose times count from the start of the run. */
    static void refuseLateStart(Settings change) {
        if (change.has(Setting.TIMELINE)) {
            String place = change.placeOf(Setting.TIMELINE);
            throw new InputException(
                    (place.isEmpty() ? "" : place + ": ")
                            + "a timeline file runs from the start, and cannot be changed later. Give it among the options that the link starts with.");
        }
    }

    /** A ramp, or a step that is undone, needs the value before it, which the rows keep changing. */
    private static void checkSteps(PortTimeline timeline, TimelineFile file, Direction direction) {
        List<Setting<?>> changed = file.changedIn(direction);
        timeline.stepLists().stream()
                .flatMap(List::stream)
                .filter(step -> step.changes() > 1)
                .forEach(step -> changed.stream().filter(step.goal::has).forEach(setting -> {
                    throw new InputException(
                            step.goal.placeOf(setting) + ": " + file.name() + " also changes " + setting.key()
                                    + ", so this step can have no 'for' or 'over'. Put the change into that file.");
                }));
    }
}

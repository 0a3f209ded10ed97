package dev.fadewire.cli.internal.scenario;

import dev.fadewire.emulator.internal.link.Change;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Setting;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Ramp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Turns the steps and ramps of one link into the engine's changes, which checks every value on the way. */
final class Timeline {
    private static final long SHORTEST_STRIDE_NANOS = 10_000_000;
    private static final int MOST_STRIDES = 1000;
    private static final int MOST_CHANGES = 200_000;

    private record Due(long timeNanos, long order, Settings options) {}

    private final Direction direction;
    private final List<Change> changes;
    private final PriorityQueue<Due> due =
            new PriorityQueue<>(Comparator.comparingLong(Due::timeNanos).thenComparingLong(Due::order));
    private Settings inForce;
    private long order;

    private Timeline(Direction direction, Settings initial, List<Change> changes) {
        this.direction = direction;
        this.changes = changes;
        inForce = initial;
    }

    static List<Change> of(Options initial, List<Step> steps) {
        List<Change> changes = new ArrayList<>();
        for (Direction direction : Direction.BOTH) {
            Timeline timeline = new Timeline(direction, initial.of(direction), changes);
            for (Step step : steps.stream()
                    .sorted(Comparator.comparingLong(Step::atNanos))
                    .toList()) {
                try {
                    timeline.add(step);
                } catch (InputException e) {
                    throw e.at(step.place());
                }
            }
            timeline.runTo(Long.MAX_VALUE);
        }
        changes.sort(Comparator.comparingLong(Change::timeNanos));
        return changes;
    }

    private void add(Step step) {
        Settings target = step.options().of(direction);
        if (target.given().isEmpty()) {
            return;
        }
        runTo(step.atNanos());
        long strides = Math.min(MOST_STRIDES, step.overNanos() / SHORTEST_STRIDE_NANOS);
        for (long stride = 1; stride < strides; stride++) {
            schedule(
                    step.atNanos() + step.overNanos() / strides * stride,
                    between(target, (double) stride / (double) strides));
        }
        schedule(step.atNanos() + step.overNanos(), target);
        if (step.forNanos() > 0) {
            schedule(step.atNanos() + step.overNanos() + step.forNanos(), inForce.undoing(target));
        }
    }

    private Settings between(Settings target, double share) {
        Settings settings = Settings.DEFAULTS;
        for (Setting<?> setting : target.given()) {
            if (setting == Setting.TRACE || setting == Setting.FILTER || setting == Setting.SEED) {
                throw new InputException(setting.key() + " cannot ramp. Change it in a step of its own.");
            }
            settings = settings.with(
                    setting,
                    Ramp.between(inForce.text(setting), target.text(setting), share, setting == Setting.QUEUE));
        }
        return settings;
    }

    private void schedule(long timeNanos, Settings options) {
        if (changes.size() + due.size() >= MOST_CHANGES) {
            throw new InputException("a link's timeline has over " + MOST_CHANGES + " changes. Use fewer ramps.");
        }
        due.add(new Due(timeNanos, order++, options));
    }

    private void runTo(long timeNanos) {
        while (!due.isEmpty() && due.element().timeNanos() <= timeNanos) {
            Due next = due.remove();
            inForce = inForce.with(next.options());
            changes.add(new Change(next.timeNanos(), direction, next.options()));
        }
    }
}

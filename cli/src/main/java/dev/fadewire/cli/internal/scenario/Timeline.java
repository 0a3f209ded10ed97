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
import org.jspecify.annotations.Nullable;

/** Turns the steps and ramps of one link or medium into the engine's changes, which checks every value on the way. */
final class Timeline {
    private static final long SHORTEST_STRIDE_NANOS = 10_000_000;
    private static final int MOST_STRIDES = 1000;
    private static final int MOST_CHANGES = 200_000;

    /** The step is there for the change that reaches its goal. */
    private record Due(
            long timeNanos,
            long order,
            Settings options,
            @Nullable Step step) {}

    /** The options that go back to their defaults at one port, because a step brings a new preset. */
    record Reset(Step step, int port, Settings defaults) {}

    private final List<Change> changes = new ArrayList<>();
    private final PriorityQueue<Due> due =
            new PriorityQueue<>(Comparator.comparingLong(Due::timeNanos).thenComparingLong(Due::order));
    private final List<Reset> resets = new ArrayList<>();
    private long order;

    // Of the port that is being added.
    private int port;
    private Settings inForce = Settings.DEFAULTS;

    /** Adds a port, which takes the options of its steps for one direction. */
    void add(int newPort, Settings initial, List<Step> steps, Direction direction) {
        port = newPort;
        inForce = initial;
        for (Step step :
                steps.stream().sorted(Comparator.comparingLong(Step::atNanos)).toList()) {
            try {
                add(step, step.options().of(direction));
            } catch (InputException e) {
                throw e.at(step.place());
            }
        }
        runTo(Long.MAX_VALUE);
    }

    List<Change> inOrder() {
        return changes.stream()
                .sorted(Comparator.comparingLong(Change::timeNanos))
                .toList();
    }

    List<Reset> resets() {
        return resets;
    }

    private void add(Step step, Settings target) {
        if (target.given().isEmpty() && !target.hasPreset()) {
            return;
        }
        runTo(step.atNanos());
        long strides = Math.min(MOST_STRIDES, step.overNanos() / SHORTEST_STRIDE_NANOS);
        for (long stride = 1; stride < strides; stride++) {
            schedule(
                    step.atNanos() + step.overNanos() / strides * stride,
                    between(target, (double) stride / (double) strides).writtenAt(step.place()),
                    null);
        }
        schedule(step.atNanos() + step.overNanos(), target, step);
        if (step.forNanos() > 0) {
            schedule(step.atNanos() + step.overNanos() + step.forNanos(), inForce.undoing(target), null);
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
                    Ramp.between(
                            inForce.text(setting),
                            target.text(setting),
                            share,
                            setting == Setting.QUEUE || setting == Setting.MAC));
        }
        return settings;
    }

    private void schedule(long timeNanos, Settings options, @Nullable Step step) {
        if (changes.size() + due.size() >= MOST_CHANGES) {
            throw new InputException("a link's timeline has over " + MOST_CHANGES + " changes. Use fewer ramps.");
        }
        due.add(new Due(timeNanos, order++, options, step));
    }

    private void runTo(long timeNanos) {
        while (!due.isEmpty() && due.element().timeNanos() <= timeNanos) {
            Due next = due.remove();
            Settings defaults = inForce.resetsFor(next.options());
            if (next.step() != null && !defaults.given().isEmpty()) {
                resets.add(new Reset(next.step(), port, defaults));
            }
            inForce = inForce.changedBy(next.options());
            changes.add(new Change(next.timeNanos(), port, next.options()));
        }
    }
}

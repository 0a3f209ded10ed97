package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.engine.Change;
import dev.fadewire.emulator.internal.engine.PortConfig;
import dev.fadewire.emulator.internal.engine.Timeline;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.queue.RateSchedule;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Keeps the settings that are in force at each port of a plan, and turns each change of them into one for the engine. */
public final class TimelinePlayer implements Timeline {
    private static final Comparator<TimelineCursor> BY_TIME =
            Comparator.comparingLong(TimelineCursor::nextNanos).thenComparingInt(TimelineCursor::port);

    private final PriorityQueue<TimelineCursor> cursors = new PriorityQueue<>(1, BY_TIME);
    private final PriorityQueue<RowCursor> rows = new PriorityQueue<>(1, RowCursor.BY_TIME);
    private final Plan plan;
    private final PortConfigs configs;
    private final Settings[] inForce;
    private long changes;

    /** The rows of a measured trace that are at time 0 are in force from the start. */
    public TimelinePlayer(Plan plan) {
        this.plan = plan;
        configs = new PortConfigs(plan);
        inForce = plan.ports().stream().map(Plan.Port::settings).toArray(Settings[]::new);
        plan.timeline().forEach(port -> cursors.add(TimelineCursor.of(port)));
        for (int port = 0; port < inForce.length; port++) {
            RowCursor.first(plan, port).ifPresent(rows::add);
        }
        while (nextRowNanos() == 0) {
            RowCursor row = takeRow();
            inForce[row.port()] = inForce[row.port()].with(row.options());
        }
    }

    private TimelinePlayer(TimelinePlayer original) {
        plan = original.plan;
        configs = original.configs;
        inForce = original.inForce.clone();
        original.cursors.forEach(cursor -> cursors.add(new TimelineCursor(cursor)));
        rows.addAll(original.rows);
    }

    public Settings settings(int port) {
        return inForce[port];
    }

    @Override
    public long nextNanos() {
        return Math.min(
                nextRowNanos(),
                cursors.isEmpty() ? TimedQueue.NEVER : cursors.element().nextNanos());
    }

    /** At equal times a row goes before a step, which thus overrides it. */
    @Override
    public Change next() {
        if (nextRowNanos() == nextNanos()) {
            RowCursor row = takeRow();
            return apply(row.port(), row.options());
        }
        TimelineCursor cursor = cursors.remove();
        SettingsChange change = cursor.next();
        if (!cursor.hasEnded()) {
            cursors.add(cursor);
        }
        return apply(change.port(), change.options());
    }

    @Override
    public boolean hasStepsLeft() {
        return !cursors.isEmpty();
    }

    @Override
    public Optional<RateSchedule> rateSchedule(int port) {
        return inForce[port].get(Setting.TIMELINE).flatMap(file -> file.rateSchedule(plan.directionOf(port)));
    }

    /** Visits every step, but of a measured trace only the fastest value of each column. */
    @Override
    public void forFastestConfigs(Consumer<PortConfig> action) {
        TimelinePlayer steps = new TimelinePlayer(this);
        steps.rows.clear();
        IntStream.range(0, inForce.length).mapToObj(this::fastestConfig).forEach(action);
        while (steps.hasStepsLeft()) {
            action.accept(steps.fastestConfig(steps.next().port()));
        }
    }

    @Override
    public Timeline copy() {
        return nextNanos() == TimedQueue.NEVER ? this : new TimelinePlayer(this);
    }

    long changes() {
        return changes;
    }

    PortConfig config(int port) {
        return configs.of(inForce[port]);
    }

    /** Applies options to a port. A seed or a channel that is set to the same text again is not restarted. */
    Change apply(int port, Settings options) {
        changes++;
        Settings before = inForce[port];
        inForce[port] = before.changedBy(options);
        return new Change(
                port,
                config(port),
                inForce[port].differs(before, Setting.SEED),
                inForce[port].differs(before, Setting.CHANNEL),
                options.has(Setting.POSITION));
    }

    private PortConfig fastestConfig(int port) {
        return configs.of(inForce[port]
                .get(Setting.TIMELINE)
                .map(file -> file.fastestFrom(inForce[port], plan.directionOf(port)))
                .orElse(inForce[port]));
    }

    private long nextRowNanos() {
        return rows.isEmpty() ? TimedQueue.NEVER : rows.element().timeNanos();
    }

    private RowCursor takeRow() {
        RowCursor row = rows.remove();
        row.following().ifPresent(rows::add);
        return row;
    }
}

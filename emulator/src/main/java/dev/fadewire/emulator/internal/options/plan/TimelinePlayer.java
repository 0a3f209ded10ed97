package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.engine.Change;
import dev.fadewire.emulator.internal.engine.PortConfig;
import dev.fadewire.emulator.internal.engine.Timeline;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.Comparator;
import java.util.PriorityQueue;

/** Keeps the settings that are in force at each port of a plan, and turns each change of them into one for the engine. */
public final class TimelinePlayer implements Timeline {
    private static final Comparator<TimelineCursor> BY_TIME =
            Comparator.comparingLong(TimelineCursor::nextNanos).thenComparingInt(TimelineCursor::port);

    private final PriorityQueue<TimelineCursor> cursors = new PriorityQueue<>(1, BY_TIME);
    private final PortConfigs configs;
    private final Settings[] inForce;
    private long changes;

    public TimelinePlayer(Plan plan) {
        configs = new PortConfigs(plan);
        inForce = plan.ports().stream().map(Plan.Port::settings).toArray(Settings[]::new);
        plan.timeline().forEach(port -> cursors.add(TimelineCursor.of(port)));
    }

    private TimelinePlayer(TimelinePlayer original) {
        configs = original.configs;
        inForce = original.inForce.clone();
        original.cursors.forEach(cursor -> cursors.add(new TimelineCursor(cursor)));
    }

    public Settings settings(int port) {
        return inForce[port];
    }

    @Override
    public long nextNanos() {
        return cursors.isEmpty() ? TimedQueue.NEVER : cursors.element().nextNanos();
    }

    @Override
    public Change next() {
        TimelineCursor cursor = cursors.remove();
        SettingsChange change = cursor.next();
        if (!cursor.hasEnded()) {
            cursors.add(cursor);
        }
        return apply(change.port(), change.options());
    }

    @Override
    public Timeline copy() {
        return new TimelinePlayer(this);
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
}

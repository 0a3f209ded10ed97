package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.TimelineFile;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.Comparator;
import java.util.Optional;

/** The row of a measured trace that is next for one port. */
record RowCursor(TimelineFile file, Direction direction, int port, long turn, long timeNanos) {
    static final Comparator<RowCursor> BY_TIME =
            Comparator.comparingLong(RowCursor::timeNanos).thenComparingInt(RowCursor::port);

    /** The first row, if the port has a trace with a column for it. */
    static Optional<RowCursor> first(Plan plan, int port) {
        Direction direction = plan.directionOf(port);
        return plan.ports()
                .get(port)
                .settings()
                .get(Setting.TIMELINE)
                .filter(file -> !file.changedIn(direction).isEmpty())
                .map(file ->
                        new RowCursor(file, direction, port, 0, file.times().nanosOf(0)));
    }

    Settings options() {
        return file.optionsOf(file.times().rowOf(turn), direction);
    }

    Optional<RowCursor> following() {
        long nextNanos = file.times().nanosOf(turn + 1);
        return nextNanos == TimedQueue.NEVER
                ? Optional.empty()
                : Optional.of(new RowCursor(file, direction, port, turn + 1, nextNanos));
    }
}

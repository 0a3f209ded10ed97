package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.RateSchedule;
import dev.fadewire.emulator.internal.time.RowTimes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A measured trace, which docs/traces.md specifies: rows of options, each with its time. All rows are checked and in
 * memory, at a few bytes a cell, so playing them reads no file. Immutable.
 */
public final class TimelineFile implements Serializable {
    private static final long serialVersionUID = 1;

    private final String text;
    private final String name;
    private final RowTimes times;
    /** Those for one direction come last, and so override those for both. */
    private final ArrayList<TimelineColumn> columns;

    private final ArrayList<String> notes;
    private final transient List<Optional<RateSchedule>> rateSchedules;

    TimelineFile(String text, String name, RowTimes times, List<TimelineColumn> columns, List<String> notes) {
        this.text = text;
        this.name = name;
        this.times = times;
        this.columns = new ArrayList<>(columns);
        this.notes = new ArrayList<>(notes);
        rateSchedules = Direction.BOTH.stream().map(this::scheduleOf).toList();
    }

    /** The file's name without its folder, for messages. */
    public String name() {
        return name;
    }

    public RowTimes times() {
        return times;
    }

    /** Sentences that say how it was read. */
    public List<String> notes() {
        boolean ends = rateSchedules.stream().flatMap(Optional::stream).anyMatch(RateSchedule::stopsForGood);
        return Stream.concat(
                        notes.stream(),
                        ends
                                ? Stream.of(name + " ends with a rate of 0, so frames wait for ever from then on.")
                                : Stream.of())
                .toList();
    }

    /** Whether any column is for one direction alone. */
    public boolean hasDirections() {
        return columns.stream().anyMatch(column -> !Direction.BOTH.stream().allMatch(column::isFor));
    }

    /** The options that it changes in a direction. */
    public List<Setting<?>> changedIn(Direction direction) {
        return columnsOf(direction)
                .<Setting<?>>map(TimelineColumn::setting)
                .distinct()
                .toList();
    }

    /** The options that a row sets. */
    public Settings optionsOf(int row, Direction direction) {
        Settings options = Settings.DEFAULTS;
        for (TimelineColumn column : columns) {
            options = column.isFor(direction) ? column.applyTo(options, row) : options;
        }
        return options;
    }

    public Optional<RateSchedule> rateSchedule(Direction direction) {
        return rateSchedules.get(direction.port());
    }

    /** Some of its cells, each with its place. A port that can take these can take all. */
    public Stream<Settings> samples(Direction direction) {
        return columnsOf(direction).flatMap(column -> column.samples(name));
    }

    /** Settings under which no frame is slower than under any that its rows can make of these. */
    public Settings fastestFrom(Settings settings, Direction direction) {
        Settings fastest = settings;
        for (TimelineColumn column : columns) {
            fastest = column.isFor(direction) ? column.fastestFrom(fastest) : fastest;
        }
        return fastest;
    }

    /** The value of the option that named it. */
    String text() {
        return text;
    }

    private Stream<TimelineColumn> columnsOf(Direction direction) {
        return columns.stream().filter(column -> column.isFor(direction));
    }

    private Optional<RateSchedule> scheduleOf(Direction direction) {
        List<TimelineColumn> rates = columnsOf(direction)
                .filter(column -> column.setting() == Setting.RATE)
                .toList();
        return rates.isEmpty()
                ? Optional.empty()
                : Optional.of(new RateSchedule(times, row -> {
                    long rate = RateSchedule.UNCHANGED;
                    for (int i = rates.size() - 1; i >= 0 && rate == RateSchedule.UNCHANGED; i--) {
                        rate = rates.get(i).bitsPerSecondOf(row);
                    }
                    return rate;
                }));
    }

    private Object readResolve() {
        return new TimelineFile(text, name, times, columns, notes);
    }
}

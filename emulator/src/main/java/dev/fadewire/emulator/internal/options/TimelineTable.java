package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.text.LogNumbers;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.queue.RateSchedule;
import dev.fadewire.emulator.internal.time.RowTimes;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Collects and checks the rows of a measured trace, once their layout is known. */
final class TimelineTable {
    private static final int EXCERPT_CHARS = 40;
    /** A cell takes about 4 bytes, and the rows may have half of the heap. */
    private static final long MOST_CELLS =
            Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 8);

    private static final Pattern SUMMARY =
            Pattern.compile("(?i)[\\W]*(grand )?(total|sum|mean|average|avg|median|min|max|count)\\b");

    private final TimelineKeys keys;
    private final String name;
    private final LogNumbers numbers;
    private final TimelineLayout layout;
    private final TimelineHeader roles;
    private final int dateIndex;
    private final TimeCells times;
    private final List<OptionCells> options;
    private final List<String> channelsOfRow = new ArrayList<>();
    /** The first line below the rows that is not a row. It is a footer, unless another row follows. */
    private int strayLine;

    private String stray = "";
    private boolean isLastRowShort;
    private int lastLine;

    TimelineTable(TimelineLayout layout, TimelineKeys keys, LogNumbers numbers) {
        this.keys = keys;
        this.numbers = numbers;
        name = keys.fileName();
        if (layout.names().size() == 1) {
            throw new InputException(
                    "there is only one column. Give a time and an option in each row; a mahimahi trace is for --trace.");
        }
        this.layout = layout;
        roles = new TimelineHeader(layout.names(), keys.renamings());
        dateIndex = roles.dateIndex();
        times = new TimeCells(roles.time(), keys, numbers);
        options = roles.options().stream()
                .map(use -> new OptionCells(use, numbers))
                .toList();
    }

    /** Takes a line that is neither blank nor a comment. Errors name it. */
    void add(String line, int number) {
        lastLine = number;
        List<String> cells = layout.cellsOf(line);
        if (times.rows() > 0 && isFooter(line, cells)) {
            if (strayLine == 0) {
                strayLine = number;
                stray = line.strip()
                        .substring(0, Math.min(EXCERPT_CHARS, line.strip().length()));
            }
            isLastRowShort = false;
        } else if (strayLine > 0) {
            throw new InputException(name + ":" + strayLine + ": '" + stray
                    + "' is not a row like those around it. Correct it, or put # before it.");
        } else {
            try {
                addRow(cells, number);
            } catch (InputException e) {
                throw e.at(name + ":" + number);
            }
        }
    }

    /** A line without a time is a footer if it sums the table up, or has no value at all. */
    private boolean isFooter(String line, List<String> cells) {
        String time = cellOf(cells, roles.time().index());
        if (!time.isEmpty() && Character.isDigit(time.charAt(0))) {
            return false;
        }
        return !TimeCells.isTime(time)
                && (SUMMARY.matcher(line).lookingAt() || cells.stream().skip(1).allMatch(String::isEmpty));
    }

    private void addRow(List<String> cells, int rowLine) {
        String time = cellOf(cells, roles.time().index());
        checkWidth(cells);
        if (time.isEmpty()) {
            throw new InputException("this row has no time. Add it, or put # before the row.");
        }
        times.add(time, cellOf(cells, dateIndex), rowLine);
        channelsOfRow.clear();
        for (OptionCells option : options) {
            if (option.add(cellOf(cells, option.use().index()), rowLine)
                    && option.column().setting() == Setting.CHANNEL) {
                if (channelsOfRow.contains(option.use().name().prefix())) {
                    throw new InputException("loss is short for a channel, and this row gives both. Keep one.");
                }
                channelsOfRow.add(option.use().name().prefix());
            }
        }
        if ((options.size() + 1L) * times.rows() > MOST_CELLS) {
            throw new InputException(
                    "the rows up to here fill the memory. Cut the file, or allow more, as in FADEWIRE_JAVA_OPTS=-Xmx4g.");
        }
    }

    TimelineFile finish(String text, boolean endsInBreak, List<String> notes) {
        if (!endsInBreak && isLastRowShort) {
            throw new InputException(name + ":" + lastLine
                    + ": the last row lacks cells and a line break, so it may be cut off. Complete it, or delete it.");
        }
        numbers.check(name, layout.separator());
        try {
            List<TimelineColumn> columns = options.stream()
                    .map(OptionCells::column)
                    .filter(column -> !column.isEmpty())
                    .toList();
            if (columns.isEmpty()) {
                throw new InputException("no row gives an option a value. Fill in the cells.");
            }
            RowTimes rows = times.finish();
            TimelineFile file = new TimelineFile(
                    text,
                    name,
                    rows,
                    columns,
                    Stream.concat(Stream.of(describe(rows)), notes.stream()).toList());
            if (keys.loops()
                    && Direction.BOTH.stream()
                            .flatMap(direction -> file.rateSchedule(direction).stream())
                            .anyMatch(RateSchedule::stopsForGood)) {
                throw new InputException(
                        "the rate is 0 all through the loop, so no frame would ever be sent. Add a row with a higher one.");
            }
            return file;
        } catch (InputException e) {
            throw e.at(name);
        }
    }

    /** Empty cells at the end may be left out, except between spaces, where nothing shows which are missing. */
    private void checkWidth(List<String> cells) {
        int width = layout.names().size();
        boolean isShort = cells.size() < width;
        isLastRowShort = isShort;
        if (isShort
                ? layout.separator() == ' '
                : cells.subList(width, cells.size()).stream().anyMatch(cell -> !cell.isEmpty())) {
            throw new InputException(
                    "this row has " + cells.size() + " cells, where the table has " + width + " columns. Correct it"
                            + (layout.separator() == ',' ? ", and put a cell that has a comma in quotes." : "."));
        }
    }

    private String describe(RowTimes rows) {
        List<String> readings = new ArrayList<>(List.of(times.describe()));
        options.forEach(option -> readings.add(option.describe()));
        List<String> unused = roles.unused();
        return name + " has " + rows.rows() + (rows.rows() == 1 ? " row" : " rows") + " from "
                + Units.seconds(rows.nanosOf(0)) + " to " + Units.seconds(rows.nanosOf(rows.rows() - 1L))
                + (rows.periodNanos() == 0 ? "" : ", repeated every " + Units.seconds(rows.periodNanos()))
                + ". Read" + (numbers.hasCommas() ? ", with decimal commas: " : ": ") + String.join("; ", readings)
                + "."
                + (unused.isEmpty() ? "" : " Not used: " + String.join(", ", unused) + ".")
                + (strayLine == 0
                        ? ""
                        : " Line " + strayLine + ", '" + stray + "', is no row, and was left out with all below it.");
    }

    private static String cellOf(List<String> cells, int index) {
        return index >= 0 && index < cells.size() ? cells.get(index) : "";
    }
}

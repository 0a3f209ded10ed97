package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.text.Cells;
import dev.fadewire.emulator.internal.options.text.LogNumbers;
import dev.fadewire.emulator.internal.options.text.TextFile;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.queue.RateSchedule;
import dev.fadewire.emulator.internal.time.RowTimes;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and checks a measured trace in one pass. It finds the header, and skips any title, comments and footer. */
final class TimelineReader {
    private static final int MOST_LINES_BEFORE_ROWS = 1000;
    private static final int MOST_LINES_IN_A_CELL = 100;
    private static final int EXCERPT_CHARS = 40;
    /** A cell takes about 4 bytes, and the rows may have half of the heap. */
    private static final long MOST_CELLS = Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 8);

    private static final Pattern OPEN_QUOTE = Pattern.compile("(?:^|[,;\\t|]) *\"(?:[^\"]|\"\")*+$");

    private final TimelineKeys keys;
    private final String name;
    private final LogNumbers numbers = new LogNumbers();
    /** The lines above the first row. They are skipped if they recur, as they do where files were concatenated. */
    private final Set<String> preamble = new HashSet<>();

    private @Nullable TimelineLayout header;
    private boolean isHeaderAComment;
    private @Nullable Table table;
    /** The start of a row whose quoted cell goes on in the next line. */
    private String unfinished = "";

    private int rowLine;

    private TimelineReader(TimelineKeys keys) {
        this.keys = keys;
        name = new File(keys.path()).getName();
    }

    static TimelineFile read(String text, TimelineKeys keys) {
        TimelineReader reader = new TimelineReader(keys);
        boolean endsInBreak = TextFile.forEachLine(Path.of(keys.path()), reader::addLine);
        if (!reader.unfinished.isEmpty()) {
            throw reader.unclosedQuote();
        }
        if (reader.table == null) {
            throw reader.noRows();
        }
        return reader.table.finish(text, endsInBreak);
    }

    private void addLine(String part, int number) {
        rowLine = unfinished.isEmpty() ? number : rowLine;
        String line = unfinished.isEmpty() ? part : unfinished + " " + part;
        boolean isComment = Cells.isComment(line);
        boolean isOpen = !isComment
                && line.indexOf('"') >= 0
                && line.chars().filter(sign -> sign == '"').count() % 2 == 1
                && OPEN_QUOTE.matcher(line).find();
        unfinished = isOpen ? line : "";
        if (isOpen && number - rowLine > MOST_LINES_IN_A_CELL) {
            throw unclosedQuote();
        }
        if (isOpen || line.chars().allMatch(sign -> " \t,;|\"".indexOf(sign) >= 0)) {
            return;
        }
        if (table == null) {
            lookForRows(line, isComment);
        }
        if (table != null && !isComment && !preamble.contains(line)) {
            try {
                table.add(line);
            } catch (InputException e) {
                throw e.at(name + ":" + (table.strayLine > 0 ? table.strayLine : rowLine));
            }
        }
    }

    /** The header is the line above the rows with the most known names, or else the last that has as many cells. */
    private void lookForRows(String line, boolean isComment) {
        Optional<TimelineLayout> layout = isComment ? Optional.empty() : layoutIfRow(line);
        if (layout.isPresent()) {
            try {
                table = new Table(layout.get());
            } catch (InputException e) {
                throw e.at(name + ":" + layout.get().line());
            }
            return;
        }
        if (preamble.add(line) && preamble.size() > MOST_LINES_BEFORE_ROWS) {
            throw noRows();
        }
        TimelineLayout candidate = TimelineLayout.ofHeader(line, rowLine);
        long known = header == null ? 0 : header.knownNames(keys);
        Optional<TimelineLayout> withUnits = header == null || known == 0 ? Optional.empty() : header.withUnits(line);
        if (withUnits.isPresent()) {
            header = withUnits.get();
        } else if (isComment
                ? candidate.knownNames(keys) > 0 && (header == null || isHeaderAComment || known == 0)
                : isHeaderAComment ? candidate.knownNames(keys) > 0 || candidate.separator() != ' ' : known < 2 || candidate.knownNames(keys) >= 2) {
            header = candidate;
            isHeaderAComment = isComment;
        }
    }

    private Optional<TimelineLayout> layoutIfRow(String line) {
        Optional<TimelineLayout> bare = TimelineLayout.ofRow(line, rowLine);
        if (header == null || header.names().size() < 2) {
            return bare.filter(row -> row.names().size() > 1 || header == null || header.knownNames(keys) > 0);
        }
        List<String> cells = header.cellsOf(line);
        long known = header.knownNames(keys);
        if (known >= 2 && !isHeaderAComment && (header.separator() != ' ' || cells.size() == header.names().size() || known == header.names().size())) {
            boolean isRow = bare.isPresent() || cells.stream().anyMatch(TimeCells::isTime);
            return isRow && TimelineLayout.ofHeader(line, rowLine).knownNames(keys) < 2 ? Optional.of(header) : Optional.empty();
        }
        boolean fits = cells.size() == header.names().size() && (known > 0 || !isHeaderAComment);
        if (fits && (bare.isPresent() || (known >= 2 && cells.stream().anyMatch(TimeCells::isTime)))) {
            return Optional.of(header);
        }
        List<String> names = header.names();
        return bare.map(row -> known > 0 && row.names().size() == names.size()
                ? new TimelineLayout(row.separator(), names, row.line())
                : row);
    }

    private InputException unclosedQuote() {
        return new InputException(name + ":" + rowLine + ": a quote is not closed. Close it, or take it out.");
    }

    private InputException noRows() {
        return new InputException(name + " has no rows. Write a header such as 'time,rate,delay', and below it rows such as"
                + " '0,10mbit,20ms'.");
    }

    /** The rows, once their layout is known. */
    private final class Table {
        private final TimelineLayout layout;
        private final TimelineHeader roles;
        private final int dateIndex;
        private final TimeCells times;
        private final List<OptionCells> options;
        private final List<String> channelsOfRow = new ArrayList<>();
        /** The first line below the rows that is not a row. It is a footer, unless another row follows. */
        private int strayLine;

        private String stray = "";
        private int lastShortLine;

        Table(TimelineLayout layout) {
            if (layout.names().size() == 1) {
                throw new InputException("there is only one column. Give a time and an option in each row; a mahimahi trace is for --trace.");
            }
            this.layout = layout;
            roles = new TimelineHeader(layout.names(), keys.renamings());
            dateIndex = roles.dateIndex();
            times = new TimeCells(roles.time(), keys, numbers);
            options = roles.options().stream().map(use -> new OptionCells(use, numbers)).toList();
        }

        void add(String line) {
            List<String> cells = layout.cellsOf(line);
            String time = cellOf(cells, roles.time().index());
            boolean looksLikeRow = time.isEmpty() ? cells.size() > 1 && cells.get(0).isEmpty() : time.chars().anyMatch(Character::isDigit) && (!Character.isLetter(time.charAt(0)) || TimeCells.isTime(time));
            if (!looksLikeRow && times.rows() > 0) {
                if (strayLine == 0) {
                    strayLine = rowLine;
                    stray = line.strip().substring(0, Math.min(EXCERPT_CHARS, line.strip().length()));
                }
                return;
            }
            if (strayLine > 0) {
                throw new InputException("'" + stray + "' is not a row like those around it. Correct it, or put # before it.");
            }
            checkWidth(cells);
            if (time.isEmpty()) {
                throw new InputException("this row has no time. Add it, or put # before the row.");
            }
            times.add(time, cellOf(cells, dateIndex), rowLine);
            channelsOfRow.clear();
            for (OptionCells option : options) {
                if (option.add(cellOf(cells, option.use().index()), rowLine) && option.column().setting() == Setting.CHANNEL) {
                    if (channelsOfRow.contains(option.use().name().prefix())) {
                        throw new InputException("loss is short for a channel, and this row gives both. Keep one.");
                    }
                    channelsOfRow.add(option.use().name().prefix());
                }
            }
            if ((options.size() + 1L) * times.rows() > MOST_CELLS) {
                throw new InputException("the rows up to here fill the memory. Cut the file, or allow more, as in FADEWIRE_JAVA_OPTS=-Xmx4g.");
            }
        }

        TimelineFile finish(String text, boolean endsInBreak) {
            if (!endsInBreak && lastShortLine == rowLine) {
                throw new InputException(name + ":" + rowLine + ": the last row lacks cells and a line break, so it may be cut off. Complete it, or delete it.");
            }
            numbers.check(name, layout.separator());
            try {
                List<TimelineColumn> columns = options.stream().map(OptionCells::column).filter(column -> !column.isEmpty()).toList();
                if (columns.isEmpty()) {
                    throw new InputException("no row gives an option a value. Fill in the cells.");
                }
                RowTimes rows = times.finish();
                TimelineFile file = new TimelineFile(text, name, rows, columns, List.of(describe(rows)));
                if (keys.loops() && Direction.BOTH.stream().flatMap(direction -> file.rateSchedule(direction).stream()).anyMatch(RateSchedule::stopsForGood)) {
                    throw new InputException("the rate is 0 all through the loop, so no frame would ever be sent. Add a row with a higher one.");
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
            lastShortLine = isShort ? rowLine : lastShortLine;
            if (isShort ? layout.separator() == ' ' : cells.subList(width, cells.size()).stream().anyMatch(cell -> !cell.isEmpty())) {
                throw new InputException("this row has " + cells.size() + " cells, where the table has " + width + " columns. Correct it"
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
                    + ". Read" + (numbers.hasCommas() ? ", with decimal commas: " : ": ") + String.join("; ", readings) + "."
                    + (unused.isEmpty() ? "" : " Not used: " + String.join(", ", unused) + ".")
                    + (strayLine == 0 ? "" : " Line " + strayLine + ", '" + stray + "', is no row, and was left out with all below it.");
        }

        private static String cellOf(List<String> cells, int index) {
            return index >= 0 && index < cells.size() ? cells.get(index) : "";
        }
    }
}

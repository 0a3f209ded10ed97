package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Cells;
import dev.fadewire.emulator.internal.options.text.LogNumbers;
import dev.fadewire.emulator.internal.options.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a measured trace line by line, and passes those that may be rows to a {@link TimelineTable}. */
final class TimelineReader {
    private static final int MOST_LINES_BEFORE_ROWS = 1000;
    private static final int MOST_LINES_IN_A_CELL = 100;
    private static final Pattern OPEN_QUOTE = Pattern.compile("(?:^|[,;\\t|]) *\"(?:[^\"]++|\"\")*+$");

    private final TimelineKeys keys;
    private final LogNumbers numbers;
    private final HeaderSearch search;
    /** The lines above the first row. They are skipped if they recur, as they do where files were concatenated. */
    private final Set<String> preamble = new HashSet<>();

    private @Nullable TimelineTable table;
    /** The start of a row whose quoted cell goes on in the next line. */
    private String unfinished = "";

    private int rowLine;

    private TimelineReader(TimelineKeys keys, String thousandsMark) {
        this.keys = keys;
        numbers = new LogNumbers(thousandsMark);
        search = new HeaderSearch(keys);
    }

    static TimelineFile read(String text, TimelineKeys keys) {
        return new TimelineReader(keys, "").read(text);
    }

    private TimelineFile read(String text) {
        Path file = Path.of(keys.path());
        boolean endsInBreak = TextFile.forEachLine(file, this::addLine);
        if (!unfinished.isEmpty()) {
            throw unclosedQuote();
        }
        if (table == null) {
            throw noRows();
        }
        Optional<String> thousandsMark = numbers.misreadThousandsMark();
        if (thousandsMark.isPresent() && Files.isRegularFile(file)) {
            table = null;
            return new TimelineReader(keys, thousandsMark.get()).read(text);
        }
        List<String> notes = search.skippedLine() == 0
                ? List.of()
                : List.of(keys.fileName() + ":" + search.skippedLine() + " is no row, and was left out.");
        return table.finish(text, endsInBreak, notes);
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
            table.add(line, rowLine);
        }
    }

    private void lookForRows(String line, boolean isComment) {
        Optional<TimelineLayout> layout = isComment ? Optional.empty() : search.layoutIfRow(line, rowLine);
        if (layout.isPresent()) {
            try {
                table = new TimelineTable(layout.get(), keys, numbers);
            } catch (InputException e) {
                throw e.at(keys.fileName() + ":" + layout.get().line());
            }
            return;
        }
        search.offer(line, rowLine, isComment);
        if (preamble.size() < MOST_LINES_BEFORE_ROWS) {
            preamble.add(line);
        } else if (!isComment) {
            throw noRows();
        }
    }

    private InputException unclosedQuote() {
        return new InputException(
                keys.fileName() + ":" + rowLine + ": a quote is not closed. Close it, or take it out.");
    }

    private InputException noRows() {
        return new InputException(keys.fileName()
                + " has no rows. Write a header such as 'time,rate,delay', and below it rows such as '0,10mbit,20ms'.");
    }
}

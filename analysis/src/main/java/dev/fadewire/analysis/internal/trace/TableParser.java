package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Cells;
import dev.fadewire.emulator.internal.options.text.TimestampParser;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses a text table into columns. It finds the header, and skips any title, comments and footer. */
final class TableParser {
    private static final int MOST_COLUMNS = 64;
    private static final String BETWEEN_BITS = " \t,;|\"[]";

    private final String name;
    private final List<Column> columns = new ArrayList<>();
    private final List<String> doubts = new ArrayList<>();
    /** The lines above the first row. They are skipped if they recur, as they do where files were concatenated. */
    private final Set<String> preamble = new HashSet<>();

    private List<String> header = List.of();
    private char separator = ' ';
    /** Kept because a table with a single row is read as a list of values. */
    private List<String> firstRow = List.of();

    private int lineNumber;
    private int rows;
    private boolean hasShortRow;
    private int blankLines;
    private int blanksAmongRows;
    /**
     * The first line below the rows that is not a row. It is a footer, unless another row follows, which is an error.
     */
    private @Nullable String strayLine;

    /** The digits read so far, for as long as the table has only zeros and ones. */
    private final BitSet bits = new BitSet();

    private int bitCount;
    private boolean hasOnlyBits = true;

    TableParser(String name, String text) {
        this.name = name;
        LogLines.forEachAsWritten(text, line -> {
            lineNumber = line.number();
            addLine(line.text(), line.mayBeCut());
        });
    }

    List<Trace> toTraces(FormatHints hints) {
        try {
            if (rows == 0) {
                throw new InputException(
                        "there is no trace in it. Give a capture, zeros and ones, sequence numbers, a table, or the output of ping, fping or irtt.");
            }
            if (strayLine != null) {
                doubts.add(strayLine + " is no row, so it and what follows were left out");
            }
            return read(hints);
        } catch (InputException e) {
            throw e.at(name);
        }
    }

    private List<Trace> read(FormatHints hints) {
        ColumnRoles named = new ColumnRoles(columns, hints);
        if (hasOnlyBits && (columns.size() == 1 || !named.namesAnOutcome())) {
            Column first = columns.get(0);
            boolean countsLosses = named.countsLosses(first);
            if (!first.name.isEmpty() && !named.namesAnOutcome() && !ColumnRoles.isNeutral(first)) {
                doubts.add(
                        "the header '" + first.name
                                + "' does not say what 1 means, so it was taken for a frame that arrived. If it is a lost one, give --columns lost=1");
            }
            bits.flip(0, countsLosses ? bitCount : 0);
            return List.of(new Trace(
                    bits,
                    bitCount,
                    Double.NaN,
                    "zeros and ones" + OutcomeColumn.meaningOf(first, countsLosses),
                    "",
                    doubts));
        }
        if (rows == 1 && header.size() != columns.size()) {
            Column list = new Column("");
            firstRow.stream().filter(cell -> !cell.isEmpty()).forEach(cell -> list.add(cell, lineNumber));
            return new ColumnRoles(List.of(list), hints).toTraces(doubts);
        }
        if (columns.size() == 1
                && named.namesAnOutcome()
                && !columns.get(0).isBinary()
                && blanksAmongRows > 0
                && blanksAmongRows < rows - 1) {
            throw new InputException(
                    "its empty lines may be lost frames or just empty. Write -1 for a lost frame, and delete the other empty lines.");
        }
        return named.toTraces(doubts);
    }

    private void addLine(String whole, boolean mayBeCut) {
        boolean isComment = Cells.isComment(whole);
        String line = isComment ? whole : Cells.withoutComment(whole);

        if (line.chars().allMatch(sign -> BETWEEN_BITS.indexOf(sign) >= 0) && !line.equals("\"\"")) {
            blankLines++;
            return;
        }
        if (rows > 0 && preamble.contains(line)) {
            return;
        }
        boolean isBits = !line.equals("\"\"")
                && line.chars().allMatch(sign -> sign == '0' || sign == '1' || BETWEEN_BITS.indexOf(sign) >= 0);
        char own = rows > 0 && (separator != ' ' || columns.size() > 1 || !header.isEmpty())
                ? separator
                : separatorOfFirst(line);
        List<String> cells = Cells.of(line, own);
        if (!isComment && (isBits || isRow(cells))) {
            separator = rows == 0 ? own : separator;
            addRow(line, cells, isBits, mayBeCut);
        } else if (rows == 0) {
            preamble.add(line);
            offerHeader(line.replaceFirst("^\\s*#(?![,;|\\t])", ""));
        } else if (!isComment && strayLine == null) {
            strayLine = name + ":" + lineNumber + ": '" + TextTraceReader.excerpt(line.strip()) + "'";
        }
    }

    /**
     * Chooses the separator at the first row. If the header is separated by spaces, a comma in a number is a decimal
     * comma.
     */
    private char separatorOfFirst(String line) {
        boolean isLikeHeader = !header.isEmpty()
                && Cells.of(line, separator).size() == header.size()
                && (header.size() > 1 || (line.strip().matches("\\d+,\\d+") && ColumnRoles.namesATime(header.get(0))));
        return isLikeHeader ? separator : Cells.separatorOf(line);
    }

    /** The last line before the rows is the header, unless it only gives the units or a remark. */
    private void offerHeader(String line) {
        List<String> names = Cells.of(line);
        if (names.size() == header.size()
                && names.stream()
                        .map(Column::wordsOf)
                        .allMatch(unit ->
                                unit.isEmpty() || CellParser.secondsPer(unit).isPresent())) {
            List<String> bare = header;
            header = IntStream.range(0, names.size())
                    .mapToObj(i -> (bare.get(i) + " " + names.get(i)).strip())
                    .toList();
        } else if (ColumnRoles.knownNames(names) >= ColumnRoles.knownNames(header)
                || (names.size() > 1 && Cells.separatorOf(line) != ' ' && ColumnRoles.knownNames(names) > 0)) {
            header = names;
            separator = Cells.separatorOf(line);
        }
    }

    /** The first row must be mostly numbers, since a title may also start with a number. */
    private boolean isRow(List<String> cells) {
        long numbers = cells.stream()
                .filter(cell ->
                        isNumber(cell) && (rows > 0 || !Character.isLetter(cell.charAt(0)) || cell.contains(":")))
                .count();
        String first = cells.get(0);
        if (rows > 0) {
            boolean startsAlike = isNumber(first)
                    || CellParser.valueOf(first) == CellParser.ABSENT
                    || Double.isNaN(columns.get(0).get(0));
            return startsAlike && (numbers > 0 || columns.size() == 1);
        }
        boolean isLoneWord = cells.size() == 1
                && !Double.isNaN(CellParser.valueOf(first))
                && (first.matches("(?i)true|false") || (header.size() == 1 && ColumnRoles.knownNames(header) > 0));
        long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
        return isLoneWord
                || 2 * numbers > filled
                || (numbers > 0 && header.size() > 1 && header.size() == cells.size());
    }

    private static boolean isNumber(String cell) {
        return Double.isFinite(CellParser.valueOf(cell))
                || (TimestampParser.endOfTime(cell) > 0 && cell.length() <= 45);
    }

    private void addRow(String line, List<String> cells, boolean isBits, boolean mayBeCut) {
        if (strayLine != null) {
            throw new InputException(strayLine + " is not a row like those around it. Correct it, or put # before it.");
        }
        if (rows == 0) {
            startColumns(cells, isBits);
        }
        hasOnlyBits &= isBits;
        for (int i = 0; hasOnlyBits && i < line.length(); i++) {
            if (line.charAt(i) == '0' || line.charAt(i) == '1') {
                bits.set(bitCount++, line.charAt(i) == '1');
            }
        }
        if (!hasOnlyBits && mayBeCut && !hasShortRow && rows > 1 && cells.size() < columns.size()) {
            doubts.add("the last line is cut off, and was left out");
            return;
        }
        if (!hasOnlyBits
                && columns.size() < MOST_COLUMNS
                && cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw new InputException(name + ":" + lineNumber + ": this row has " + cells.size()
                    + " cells, where the table has " + columns.size()
                    + " columns. Correct it; if it has decimal commas, save the table with semicolons.");
        }
        hasShortRow |= cells.size() < columns.size();
        for (int column = 0; column < columns.size(); column++) {
            columns.get(column).add(column < cells.size() ? cells.get(column) : "", lineNumber);
        }
        blanksAmongRows += rows > 0 && blankLines > 0 ? 1 : 0;
        blankLines = 0;
        rows++;
    }

    private void startColumns(List<String> cells, boolean isBits) {
        firstRow = cells;
        if (separator == ' '
                && header.size() + 1 == cells.size()
                && cells.get(0).equals("1")
                && ColumnRoles.knownNames(header) == header.size()
                && header.size() > 1) {
            header = Stream.concat(Stream.of(""), header.stream()).toList(); // R writes no name for its row numbers
        }
        int filled = IntStream.range(0, cells.size())
                        .filter(i -> !cells.get(i).isEmpty())
                        .max()
                        .orElse(0)
                + 1;
        boolean isHeader = (header.size() >= filled && header.size() <= cells.size())
                || (header.size() > cells.size() && !isBits && ColumnRoles.knownNames(header) > 1);
        if (!isHeader && ColumnRoles.knownNames(header) > 1 && !isBits) {
            throw new InputException(
                    name + ":" + lineNumber + ": this row has " + cells.size()
                            + " cells, where the header has " + header.size()
                            + " names. Give each column a name; if the row has decimal commas, save the table with semicolons.");
        }
        header = isHeader ? header : List.of();
        IntStream.range(0, Math.min(MOST_COLUMNS, Math.max(header.size(), cells.size())))
                .forEach(i -> columns.add(new Column(i < header.size() ? header.get(i) : "")));
    }
}

package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.text.InputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.math3.util.ResizableDoubleArray;
import org.jspecify.annotations.Nullable;

/** The rows of a text trace, under any title and header, and above any footer. */
final class Table {
    private static final int MOST_COLUMNS = 32;
    private static final String SEPARATORS = " \t,;|\"[]";

    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");

    private final String name;
    private final List<ResizableDoubleArray> columns = new ArrayList<>();
    private List<String> header = List.of();

    /** Where it is the only one, it is the list. */
    private List<String> firstRow = List.of();

    private int lineNumber;
    private int rows;

    /** The first line after the rows that is none. Another row makes it an error. */
    private @Nullable String stray;

    /** As long as there are only zeros and ones, they are kept here as well. */
    private final BitSet bits = new BitSet();

    private int bitCount;
    private boolean hasOnlyBits = true;

    Table(String name) {
        this.name = name;
    }

    void addLine(String whole) {
        lineNumber++;
        String marked = whole.indexOf('#') < 0
                ? whole
                : SPREADSHEET_ERROR.matcher(whole).replaceAll("?");
        int comment = marked.indexOf('#');
        String line = (comment < 0 || (rows == 0 && comment == 0) ? marked : marked.substring(0, comment)).strip();
        List<String> cells = Cells.of(line);
        if (cells.isEmpty()) {
            return;
        }
        boolean isBits = line.chars().allMatch(sign -> sign == '0' || sign == '1' || SEPARATORS.indexOf(sign) >= 0);
        if (isBits || (!line.startsWith("#") && isRow(cells))) {
            addRow(line, cells, isBits);
        } else if (rows == 0) {
            header = Cells.of(line.replaceFirst("^#", "").toLowerCase(Locale.ROOT));
        } else if (stray == null && !header.equals(Cells.of(line.toLowerCase(Locale.ROOT)))) {
            stray = name + ":" + lineNumber + ": '" + line.substring(0, Math.min(40, line.length())) + "'";
        }
    }

    Trace toTrace() {
        if (rows == 0) {
            throw new InputException(
                    "there is no trace in it. Give a capture, zeros and ones, sequence numbers, a CSV with times, or the output of ping.");
        }
        Columns named = new Columns(
                header.size() == columns.size() ? header : List.of(),
                columns.stream().map(ResizableDoubleArray::getElements).toList());
        if (hasOnlyBits && (columns.size() == 1 || !named.hasOutcomeByName())) {
            bits.flip(0, named.countsLosses() ? bitCount : 0);
            return new Trace(bits, bitCount, Double.NaN, "zeros and ones" + named.meaningOf(0));
        }
        return (rows == 1
                        ? new Columns(
                                List.of(),
                                List.of(firstRow.stream()
                                        .mapToDouble(Cells::valueOf)
                                        .toArray()))
                        : named)
                .toTrace();
    }

    /** A title may start with a number too, but goes on with words. */
    private boolean isRow(List<String> cells) {
        long numbers = cells.stream()
                .filter(cell -> !Double.isNaN(Cells.valueOf(cell)) && (rows > 0 || !Character.isLetter(cell.charAt(0))))
                .count();
        boolean isLoneWord = cells.size() == 1
                && List.of("true", "false").contains(cells.get(0).toLowerCase(Locale.ROOT));
        if (rows > 0) {
            return numbers > 0
                    && (!Double.isNaN(Cells.valueOf(cells.get(0)))
                            || Double.isNaN(columns.get(0).getElement(0)));
        }
        return isLoneWord || 2 * numbers > cells.size() || (numbers > 0 && header.size() == cells.size());
    }

    private void addRow(String line, List<String> cells, boolean isBits) {
        if (stray != null) {
            throw new InputException(stray + " is not a row like those around it. Mend it, or put # before it.");
        }
        firstRow = rows == 0 ? cells : firstRow;
        hasOnlyBits &= isBits;
        for (int i = 0; hasOnlyBits && i < line.length(); i++) {
            if (line.charAt(i) == '0' || line.charAt(i) == '1') {
                bits.set(bitCount++, line.charAt(i) == '1');
            }
        }
        while (rows == 0
                && columns.size()
                        < Math.min(
                                MOST_COLUMNS,
                                Math.max(
                                        cells.size(),
                                        header.size() == cells.size() + 1 && !isBits ? header.size() : 0))) {
            columns.add(new ResizableDoubleArray());
        }
        for (int column = 0; column < columns.size(); column++) {
            columns.get(column).addElement(column < cells.size() ? Cells.valueOf(cells.get(column)) : Double.NaN);
        }
        rows++;
    }
}

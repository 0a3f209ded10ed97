package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.TimestampParser;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ResizableDoubleArray;

/** One column of a table: its name, its cells as {@link CellParser#valueOf} reads them, and what kinds of cell it has. */
final class Column {
    private static final int MOST_WORDS = 1000;
    /** Finds the 802.11 sequence number in Wireshark's Info column. */
    private static final Pattern DOT11_INFO = Pattern.compile(", SN=(\\d+),");

    /** The name as the header has it, or empty if there is no header. */
    final String name;
    /** The name in lower case, as words with single spaces between them. */
    final String words;

    private final ResizableDoubleArray values = new ResizableDoubleArray();
    private final TimestampParser timestampParser = new TimestampParser();
    /** The rows whose cell is a word such as "no" or "timeout". */
    private final BitSet negativeWords = new BitSet();
    /** The rows of each text that could not be parsed, for up to {@link #MOST_WORDS} different texts. */
    private final Map<String, BitSet> texts = new LinkedHashMap<>();

    private String firstUnreadable = "";
    private boolean isInSeconds;
    private boolean hasDot11Numbers;
    private boolean hasOutcomeWords;

    Column(String name) {
        this.name = name;
        words = wordsOf(name);
    }

    static String wordsOf(String name) {
        return name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d#]+", " ")
                .strip();
    }

    /** Appends a cell, and returns its value. */
    double add(String cell, int line) {
        double value = CellParser.valueOf(cell);
        if (Double.isNaN(value)) {
            value = parseAsDot11NumberOrTime(cell);
        } else if (Double.isFinite(value) && (Character.isLetter(cell.charAt(0)) || cell.endsWith("s"))) {
            isInSeconds |= !Character.isLetter(cell.charAt(0));
            negativeWords.set(size(), CellParser.isNo(cell));
            hasOutcomeWords |= CellParser.isOutcomeWord(cell);
        }
        if (Double.isNaN(value)) {
            firstUnreadable = firstUnreadable.isEmpty()
                    ? "'" + TextTraceReader.excerpt(cell) + "' in line " + line
                    : firstUnreadable;
            if (texts.size() < MOST_WORDS || texts.containsKey(cell)) {
                texts.computeIfAbsent(cell, unused -> new BitSet()).set(size());
            }
        }
        values.addElement(value);
        return value;
    }

    /** A copy of the column that has only these rows. */
    Column only(BitSet rows) {
        Column part = new Column(name);
        rows.stream().forEach(row -> {
            part.negativeWords.set(part.size(), negativeWords.get(row));
            part.values.addElement(get(row));
        });
        part.firstUnreadable = part.has(Double::isNaN) ? firstUnreadable : "";
        part.isInSeconds = isInSeconds;
        part.hasOutcomeWords = hasOutcomeWords;
        part.hasDot11Numbers = hasDot11Numbers;
        return part;
    }

    int size() {
        return values.getNumElements();
    }

    double get(int row) {
        return values.getElement(row);
    }

    /** Whether a cell is empty, or a word such as timeout. */
    boolean isBlank(int row) {
        return get(row) == CellParser.ABSENT || negativeWords.get(row);
    }

    /** The number of cells that are blank or hold -1, which often marks a loss. */
    int blanks() {
        return rowsWhere(row -> isBlank(row) || get(row) == -1).cardinality();
    }

    DoubleStream stream() {
        return IntStream.range(0, size()).mapToDouble(this::get);
    }

    /** The cells that are numbers. */
    DoubleStream numbers() {
        return IntStream.range(0, size())
                .filter(row -> !isBlank(row))
                .mapToDouble(this::get)
                .filter(Double::isFinite);
    }

    BitSet rowsWhere(IntPredicate test) {
        BitSet rows = new BitSet();
        IntStream.range(0, size()).filter(test).forEach(rows::set);
        return rows;
    }

    /** Groups the rows by the text or number in their cell. */
    Map<String, BitSet> groups() {
        Map<String, BitSet> groups = new LinkedHashMap<>(texts);
        numbers()
                .distinct()
                .limit(MOST_WORDS)
                .forEach(value -> groups.put(Decimals.plain(value), rowsWhere(row -> get(row) == value)));
        if (groups.size() >= MOST_WORDS) {
            throw new InputException("the column '" + name + "' names " + MOST_WORDS
                    + " senders or more, which is the limit. Keep only the rows of the senders that you want.");
        }
        return groups;
    }

    Map<String, BitSet> texts() {
        return texts;
    }

    /** The first cell that could not be parsed, with its line number, or an empty string. */
    String firstUnreadable() {
        return firstUnreadable;
    }

    /**
     * Whether the cells have words such as "ok" and "lost". "Yes" and "no" do not count, since their meaning depends on
     * the header.
     */
    boolean hasOutcomeWords() {
        return hasOutcomeWords;
    }

    boolean isInSeconds() {
        return isInSeconds;
    }

    boolean hasDot11Numbers() {
        return hasDot11Numbers;
    }

    boolean has(DoublePredicate test) {
        return stream().anyMatch(test);
    }

    boolean isWhole() {
        return !has(value -> !Double.isFinite(value) || value != Math.rint(value));
    }

    boolean isBinary() {
        return !has(value -> value != 0 && value != 1);
    }

    /** Whether the numbers mostly rise. Some may fall, because sequence numbers wrap, repeat or arrive late. */
    boolean rises() {
        double[] all = numbers().toArray();
        long rising = IntStream.range(1, all.length)
                .filter(row -> all[row] > all[row - 1])
                .count();
        long falling = IntStream.range(1, all.length)
                .filter(row -> all[row] < all[row - 1])
                .count();
        return rising > Math.max(falling, 4 * (falling - 1)) && 4 * rising >= all.length;
    }

    /**
     * The cells as seconds. The unit comes from the cells or the header, or else from the magnitude of a time since
     * 1970.
     */
    double[] seconds() {
        double first = numbers().findFirst().orElse(0);
        double unit = isInSeconds
                ? 1
                : unitInName().orElse(first > 1e17 ? 1e-9 : first > 1e14 ? 1e-6 : first > 1e11 ? 1e-3 : 1);
        return IntStream.range(0, size())
                .mapToDouble(row -> isBlank(row) ? Double.NaN : get(row) * unit)
                .toArray();
    }

    /** Whether the numbers have no unit and could be a spreadsheet's dates between 2000 and 2100. */
    boolean mayCountDays() {
        return !isInSeconds && unitInName().isEmpty() && numbers().allMatch(value -> value > 36_526 && value < 73_051);
    }

    private OptionalDouble unitInName() {
        return Stream.of(words.split(" ", -1))
                .flatMapToDouble(word -> CellParser.secondsPer(word).stream())
                .findFirst();
    }

    private double parseAsDot11NumberOrTime(String cell) {
        Matcher number = DOT11_INFO.matcher(cell);
        if (number.find()) {
            hasDot11Numbers = true;
            return Double.parseDouble(number.group(1));
        }
        double seconds = timestampParser.secondsOf(cell);
        isInSeconds |= !Double.isNaN(seconds);
        return seconds;
    }
}

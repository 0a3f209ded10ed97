package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.options.text.Cells;
import dev.fadewire.emulator.internal.options.text.LogNumbers;
import dev.fadewire.emulator.internal.options.text.LogUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How the lines of a measured trace are split, and what its columns are called.
 *
 * @param separator a space stands for any run of spaces and tabs
 * @param names empty where a column has none
 * @param line the number of the header's line, or else the first row's
 */
record TimelineLayout(char separator, List<String> names, int line) {
    /** The layout that a line would give as a header. */
    static TimelineLayout ofHeader(String text, int line) {
        String bare = Cells.withoutComment(text.replaceFirst("^\\s*#+\\s*", ""));
        char separator = Cells.separatorOf(bare);
        List<String> names = new ArrayList<>();
        for (String name : split(bare, separator)) {
            if (separator == ' ' && !names.isEmpty() && name.matches("[(\\[].*|%")) {
                names.add(names.remove(names.size() - 1) + " " + name);
            } else {
                names.add(name);
            }
        }
        return new TimelineLayout(separator, names, line);
    }

    /** The layout of a table without a header, if this line can be its first row. */
    static Optional<TimelineLayout> ofRow(String text, int line) {
        String bare = Cells.withoutComment(text);
        char found = Cells.separatorOf(bare) == '\t' ? ' ' : Cells.separatorOf(bare);
        boolean hasDecimalCommas = found == ','
                && !split(bare, found).stream().allMatch(TimeCells::isTime)
                && split(bare, ' ').size() > 1
                && split(bare, ' ').stream().allMatch(TimeCells::isTime);
        char separator = hasDecimalCommas ? ' ' : found;
        List<String> cells = new ArrayList<>(split(bare, separator));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        boolean isRow = 2 * cells.stream().filter(TimeCells::isTime).count() > cells.size()
                && (cells.size() == 1 ? LogNumbers.isAmount(cells.get(0)) : TimeCells.isTime(cells.get(0)));
        return isRow
                ? Optional.of(new TimelineLayout(separator, Collections.nCopies(cells.size(), ""), line))
                : Optional.empty();
    }

    /** Whether a name says what its column is, and not merely in which unit. */
    static boolean namesAnOption(String name) {
        return ColumnName.of(name).isKnown() && !ColumnName.of(name).words().isEmpty();
    }

    /** Whether it has one name at most, as a title has. */
    boolean isLoneName() {
        return names.stream().filter(name -> !name.isEmpty()).count() < 2;
    }

    /** How many of its names mean something, to Fadewire or by the user's keys. */
    long knownNames(TimelineKeys keys) {
        return names.stream()
                .filter(name -> ColumnName.of(name).isKnown()
                        || keys.renamings().stream()
                                .anyMatch(renaming -> renaming.column().equalsIgnoreCase(name)))
                .count();
    }

    /** The same with the units that a line below the header gives, if it gives any. */
    Optional<TimelineLayout> withUnits(String text) {
        List<String> units = cellsOf(text.replaceFirst("^\\s*#+\\s*", "")).stream()
                .map(unit -> unit.replaceAll("[()\\[\\]]|^-$", ""))
                .toList();
        return units.size() == names.size()
                        && units.stream().anyMatch(unit -> LogUnit.of(unit).isPresent())
                ? Optional.of(new TimelineLayout(
                        separator,
                        IntStream.range(0, names.size())
                                .mapToObj(i -> withUnit(names.get(i), units.get(i)))
                                .toList(),
                        line))
                : Optional.empty();
    }

    /** A # starts a comment, unless it stands in a cell that others follow. */
    List<String> cellsOf(String text) {
        List<String> cells = split(Cells.withoutComment(text), separator);
        if (cells.size() < names.size() && separator != ' ' && text.indexOf('#') >= 0) {
            List<String> whole = split(text, separator);
            return whole.size() == names.size() ? whole : cells;
        }
        return cells;
    }

    private static String withUnit(String name, String unit) {
        boolean isNews = LogUnit.of(unit).isPresent()
                && !LogUnit.of(unit).equals(ColumnName.of(name).unit());
        return isNews ? (name + " " + unit).strip() : name;
    }

    private static List<String> split(String text, char separator) {
        return Cells.of(separator == ' ' ? text.replace('\t', ' ') : text, separator);
    }
}

package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import java.util.BitSet;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * A column of a table, interpreted as saying which rows' frames arrived.
 *
 * @param unsure the ambiguous rows, which count as arrived unless another column says otherwise
 * @param doubt a message that says why they are ambiguous and how to resolve it
 */
record OutcomeColumn(Column column, BitSet arrived, BitSet unsure, String doubt, boolean isFlag, boolean countsLosses) {
    /** A time that is this multiple of the usual one, and is round or repeats exactly, may be a program's timeout. */
    private static final int FAR_ABOVE = 10;

    /** Interprets a column of zeros and ones, or of words for them. */
    static OutcomeColumn ofFlags(Column column, String label, boolean countsLosses) {
        if (countsLosses && marksLossesAlone(column)) {
            return new OutcomeColumn(
                    column,
                    column.rowsWhere(row ->
                            column.get(row) == CellParser.ABSENT || (column.get(row) == 0 && !column.isBlank(row))),
                    new BitSet(),
                    "",
                    true,
                    true);
        }
        if (!column.isBinary()) {
            String cell = column.firstUnreadable().isEmpty() ? "" : ", such as " + column.firstUnreadable();
            throw new InputException("the column " + label + " has a cell that is empty or unclear" + cell
                    + ". Put 0 or 1 in each, or name another with --columns, as in received=2.");
        }
        // The word "lost" means a loss under any header, so words are not inverted as zeros and ones are.
        boolean isInverted = countsLosses && !column.hasOutcomeWords();
        return new OutcomeColumn(
                column,
                column.rowsWhere(row -> column.get(row) == (isInverted ? 0 : 1)),
                new BitSet(),
                "",
                true,
                isInverted);
    }

    /**
     * Whether the column marks only the losses, either as 100 percent or with a word such as "timeout" among empty
     * cells.
     */
    static boolean marksLossesAlone(Column column) {
        return column.hasOutcomeWords()
                ? column.rowsWhere(column::isBlank).cardinality() == column.size()
                : column.has(value -> value == 100) && !column.has(value -> value != 0 && value != 100);
    }

    /** Interprets a column of round-trip or arrival times, in which a lost frame has no time. */
    static OutcomeColumn ofTimes(Column column, String label, OptionalDouble noReply) {
        if (!column.firstUnreadable().isEmpty()) {
            throw new InputException("the column " + label + " has " + column.firstUnreadable()
                    + ", which is not a time. Correct the cell, or leave it empty for a lost frame.");
        }
        double[] sorted = column.numbers().sorted().toArray();
        double[] negative =
                DoubleStream.of(sorted).filter(value -> value < 0).distinct().toArray();
        double marker = noReply.orElse(
                negative.length == 1 && (negative[0] == -1 || sorted[sorted.length - 1] >= 0)
                        ? negative[0]
                        : Double.NaN);
        BitSet arrived = column.rowsWhere(row -> !column.isBlank(row) && column.get(row) != marker);
        double suspect = noReply.isPresent() || arrived.cardinality() < column.size()
                ? Double.NaN
                : possibleLossMarker(sorted, column.rises());
        return new OutcomeColumn(
                column,
                arrived,
                column.rowsWhere(row -> column.get(row) == suspect),
                Double.isNaN(suspect)
                        ? ""
                        : Decimals.plain(suspect) + " in the column " + label
                                + " may be a time, or stand for a lost frame. Say which: --no-reply "
                                + Decimals.plain(suspect) + " or --no-reply none.",
                false,
                false);
    }

    /** Describes how the cells were interpreted, so that the user can check it. */
    static String meaningOf(Column column, boolean countsLosses) {
        String where = column.name.isEmpty() ? "" : " in '" + column.name.toLowerCase(Locale.ROOT) + "'";
        if (column.hasOutcomeWords()) {
            return " (words" + where + ")";
        }
        return (countsLosses && marksLossesAlone(column) ? " (100" : " (1")
                + where
                + (countsLosses ? " is lost)" : " has arrived)");
    }

    /** The first row on which the two columns definitely disagree, or -1. */
    int firstDifference(OutcomeColumn other) {
        BitSet differing = (BitSet) arrived.clone();
        differing.xor(other.arrived);
        differing.andNot(unsure);
        differing.andNot(other.unsure);
        return differing.nextSetBit(0);
    }

    /** Returns a value that stands so far apart from the others that it may mark a loss, or NaN. */
    private static double possibleLossMarker(double[] sorted, boolean rises) {
        int last = sorted.length - 1;
        if (last < 2) {
            return Double.NaN;
        }
        double lowest =
                DoubleStream.of(sorted).filter(value -> value != 0).findFirst().orElse(1);
        if (sorted[rises ? 1 : 0] == 0 && lowest != 1) {
            return 0;
        }
        double highest = sorted[last];
        double next =
                DoubleStream.of(sorted).filter(value -> value < highest).max().orElse(highest);
        boolean isRound = highest % 100 == 0 || highest % 100 == 99;
        return !rises
                        && next > 0
                        && highest > FAR_ABOVE * Math.min(next, sorted[last / 2])
                        && (isRound || highest == sorted[last - 1])
                ? highest
                : Double.NaN;
    }
}

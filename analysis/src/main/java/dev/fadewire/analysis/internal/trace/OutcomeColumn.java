package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Units;
import java.util.BitSet;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * What one column says of the fate of each row.
 *
 * @param unsure the rows that it leaves open, and that count as arrived unless another column knows better
 * @param doubt why it does, with the fix
 */
record OutcomeColumn(Column column, BitSet arrived, BitSet unsure, String doubt, boolean isFlag, boolean countsLosses) {
    /** A time that is so many times the usual one, and comes again to the digit, is a program's timeout. */
    private static final int FAR_ABOVE = 10;

    /** Of zeros and ones, or of words for them. */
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
        // In a column of losses, the word "lost" is no answer to the header.
        boolean isInverted = countsLosses && !column.tellsFatesInWords();
        return new OutcomeColumn(
                column,
                column.rowsWhere(row -> column.get(row) == (isInverted ? 0 : 1)),
                new BitSet(),
                "",
                true,
                isInverted);
    }

    /** Whether it has 100 for a loss in percent, or a word such as timeout among empty cells. */
    static boolean marksLossesAlone(Column column) {
        return column.tellsFatesInWords()
                ? column.rowsWhere(column::isBlank).cardinality() == column.size()
                : column.has(value -> value == 100) && !column.has(value -> value != 0 && value != 100);
    }

    /** Of round-trip or arrival times, which a lost frame has not. */
    static OutcomeColumn ofTimes(Column column, String label, OptionalDouble noReply) {
        if (!column.firstUnreadable().isEmpty()) {
            throw new InputException("the column " + label + " has " + column.firstUnreadable()
                    + ", which is no time. Leave the cell empty for a lost frame, or mend it.");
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
                : suspectAmong(sorted, column.rises());
        return new OutcomeColumn(
                column,
                arrived,
                column.rowsWhere(row -> column.get(row) == suspect),
                Double.isNaN(suspect)
                        ? ""
                        : Units.plain(suspect) + " in the column " + label
                                + " may be a time, or stand for a lost frame. Say which: --no-reply "
                                + Units.plain(suspect) + " or --no-reply none.",
                false,
                false);
    }

    /** So that the user can see how it was read. */
    static String meaningOf(Column column, boolean countsLosses) {
        String where = column.name.isEmpty() ? "" : " in '" + column.name.toLowerCase(Locale.ROOT) + "'";
        if (column.tellsFatesInWords()) {
            return " (words" + where + ")";
        }
        return (countsLosses && marksLossesAlone(column) ? " (100" : " (1")
                + where
                + (countsLosses ? " is lost)" : " has arrived)");
    }

    /** The first row in which the two are sure of different fates, or -1. */
    int firstDifference(OutcomeColumn other) {
        BitSet differing = (BitSet) arrived.clone();
        differing.xor(other.arrived);
        differing.andNot(unsure);
        differing.andNot(other.unsure);
        return differing.nextSetBit(0);
    }

    /** A number that stands apart from the others as a marker would, or NaN. */
    private static double suspectAmong(double[] sorted, boolean rises) {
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

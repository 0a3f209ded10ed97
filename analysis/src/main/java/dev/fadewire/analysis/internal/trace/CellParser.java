package dev.fadewire.analysis.internal.trace;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the values of a table's cells. */
final class CellParser {
    /** The value of an empty cell, or of one such as "n/a". A cell that cannot be parsed has the value NaN instead. */
    static final double ABSENT = Double.NEGATIVE_INFINITY;

    private static final Set<String> YES =
            Set.of("true", "yes", "y", "ok", "received", "success", "delivered", "reply", "up");
    private static final Set<String> NO = Set.of(
            "false",
            "no",
            "n",
            "lost",
            "fail",
            "failed",
            "dropped",
            "timeout",
            "timed out",
            "request timed out",
            "request timed out.",
            "unreachable",
            "down");
    private static final Set<String> ANSWERS = Set.of("true", "yes", "y", "false", "no", "n");
    private static final Set<String> NOTHING =
            Set.of("", "-", "--", "*", "na", "n/a", "nan", "null", "none", "inf", "infinity");
    private static final Pattern NUMBER = Pattern.compile(
            "[<']?([-+]?(?:\\d++[.,]?\\d*+|[.,]\\d++)(?:[eE][-+]?\\d+)?) ?(|[mun\u00b5\u03bc]?s|dBm?|%)");
    private static final Pattern HEX = Pattern.compile("0x\\p{XDigit}{1,8}");

    private CellParser() {}

    /**
     * Returns the cell's number, 1 for a yes, 0 for a no, {@link #ABSENT} or NaN. A time with a unit is converted to
     * seconds.
     */
    static double valueOf(String cell) {
        if (cell.length() == 1 && Character.isDigit(cell.charAt(0))) {
            return Character.digit(cell.charAt(0), 10);
        }
        Matcher number = NUMBER.matcher(cell.replace('\u2212', '-'));
        if (number.matches()) {
            return Double.parseDouble(number.group(1).replace(',', '.'))
                    * secondsPer(number.group(2)).orElse(1);
        }
        String word = cell.toLowerCase(Locale.ROOT);
        if (HEX.matcher(word).matches()) {
            return (double) Long.decode(word);
        }
        return YES.contains(word) ? 1 : NO.contains(word) ? 0 : NOTHING.contains(word) ? ABSENT : Double.NaN;
    }

    /** Whether the cell is a word such as "no" or "timeout", as opposed to the number 0. */
    static boolean isNo(String cell) {
        return NO.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Whether the cell is a word such as "ok" or "lost", whose meaning is clear without a header. */
    static boolean isOutcomeWord(String cell) {
        String word = cell.toLowerCase(Locale.ROOT);
        return (YES.contains(word) || NO.contains(word)) && !ANSWERS.contains(word);
    }

    static OptionalDouble secondsPer(String unit) {
        return switch (unit) {
            case "s" -> OptionalDouble.of(1);
            case "ms", "msec", "millis", "milliseconds" -> OptionalDouble.of(1e-3);
            case "us", "\u00b5s", "\u03bcs", "usec", "micros", "microseconds" -> OptionalDouble.of(1e-6);
            case "ns", "nsec", "nanos", "nanoseconds" -> OptionalDouble.of(1e-9);
            default -> OptionalDouble.empty();
        };
    }
}

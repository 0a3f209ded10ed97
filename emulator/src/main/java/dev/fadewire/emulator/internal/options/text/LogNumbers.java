package dev.fadewire.emulator.internal.options.text;

import dev.fadewire.emulator.internal.InputException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one table, with a decimal point or a decimal comma. In a number such as 1,234 the mark is taken
 * for a decimal one, and {@link #check} refuses the table unless its other numbers bear that out.
 */
public final class LogNumbers {
    private static final Pattern PLAIN = Pattern.compile(
            "'?([-+]?(?:\\d{1,30}+(?:[.,]\\d{0,40}+)?|[.,]\\d{1,40}+)(?:[eE][-+]?\\d{1,3}+)?) ?([\\p{L}%/]*+)");
    private static final Pattern GROUPED = Pattern.compile(
            "([-+]?[1-9]\\d{0,2}([., '\u2019\u202f])\\d{3}(?:\\2\\d{3}){0,8})(?:(?!\\2)([.,])(\\d{1,40}))? ?([\\p{L}%/]*+)");
    private static final Set<String> MISSING = Set.of("-", "--", "na", "n/a", "#n/a", "nan", "null");

    /** A number, and the unit after it, which may be empty. */
    public record Amount(BigDecimal number, String unit) {}

    private record Doubt(String cell, int line) {}

    private final String thousandsMark;
    private String seenThousandsMark = "";
    private boolean hasDecimalPoint;
    private boolean hasDecimalComma;
    private @Nullable Doubt doubtfulPoint;
    private @Nullable Doubt doubtfulComma;

    /** Takes the mark that is known to separate thousands, or an empty one. */
    public LogNumbers(String thousandsMark) {
        this.thousandsMark = thousandsMark;
    }

    /** Whether a cell says that nothing was measured. */
    public static boolean isMissing(String cell) {
        return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Whether a cell is a number, with or without a unit. */
    public static boolean isAmount(String cell) {
        return new LogNumbers("").read(cell, 0).isPresent();
    }

    public Optional<Amount> read(String cell, int line) {
        String text = cell.replace('\u2212', '-');
        Matcher plain = PLAIN.matcher(text);
        if (plain.matches() && (thousandsMark.isEmpty() || !isGroupedByMark(text))) {
            String number = plain.group(1);
            noteMark(number, line);
            return Optional.of(new Amount(new BigDecimal(number.replace(',', '.')), plain.group(2)));
        }
        Matcher grouped = GROUPED.matcher(text);
        if (!grouped.matches()) {
            return Optional.empty();
        }
        hasDecimalPoint |= grouped.group(2).equals(",") || ".".equals(grouped.group(3));
        hasDecimalComma |= grouped.group(2).equals(".") || ",".equals(grouped.group(3));
        seenThousandsMark = grouped.group(2);
        String whole = grouped.group(1).replace(grouped.group(2), "");
        return Optional.of(new Amount(
                new BigDecimal(grouped.group(4) == null ? whole : whole + "." + grouped.group(4)), grouped.group(5)));
    }

    public boolean hasCommas() {
        return hasDecimalComma || doubtfulComma != null;
    }

    /** The mark of thousands, if a number such as 12,500.5 has shown that one such as 1,234 was misread. */
    public Optional<String> misreadThousandsMark() {
        return Optional.of(seenThousandsMark)
                .filter(mark -> mark.equals(",")
                        ? doubtfulComma != null && !hasDecimalComma
                        : mark.equals(".") && doubtfulPoint != null && !hasDecimalPoint);
    }

    /** Refuses a number whose mark may separate thousands. Semicolons between the cells speak for decimal commas. */
    public void check(String file, char separator) {
        boolean isCommaSure = !hasDecimalPoint && (hasDecimalComma || (separator == ';' && doubtfulPoint == null));
        Doubt doubt = doubtfulComma != null && !isCommaSure ? doubtfulComma : hasDecimalComma ? doubtfulPoint : null;
        if (doubt != null) {
            throw new InputException(
                    file + ":" + doubt.line + ": '" + doubt.cell
                            + "' may have decimals or thousands. Write all decimals with a point, and thousands without a separator.");
        }
    }

    private boolean isGroupedByMark(String text) {
        Matcher grouped = GROUPED.matcher(text);
        return grouped.matches() && grouped.group(2).equals(thousandsMark);
    }

    private void noteMark(String number, int line) {
        int mark = Math.max(number.indexOf('.'), number.indexOf(','));
        if (mark < 0) {
            return;
        }
        boolean isComma = number.charAt(mark) == ',';
        if (mark == 0 || mark > 3 || number.length() != mark + 4 || number.charAt(0) == '0') {
            hasDecimalComma |= isComma;
            hasDecimalPoint |= !isComma;
        } else if (isComma && doubtfulComma == null) {
            doubtfulComma = new Doubt(number, line);
        } else if (!isComma && doubtfulPoint == null) {
            doubtfulPoint = new Doubt(number, line);
        }
    }
}

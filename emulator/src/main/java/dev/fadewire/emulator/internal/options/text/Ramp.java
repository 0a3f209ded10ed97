package dev.fadewire.emulator.internal.options.text;

import dev.fadewire.emulator.internal.InputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Interpolates between two texts of an option. The texts may differ only in their numbers, units and flags. */
public final class Ramp {
    private static final Pattern NUMBER = Pattern.compile(
            "(?<![\\w.-])([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?)((?:[a-z%\u00b5\u03bc]+(?:/[sh](?![a-z]))?)?)(?![\\w.=])");

    /** A key without a value. Those of the goal hold all the way. */
    private static final Pattern FLAG = Pattern.compile("(?i),\\s*[a-z][a-z-]*\\s*(?=,|$)");

    private Ramp() {}

    /** The share of the way is from 0 to 1. Numbers without a unit are rounded if they must be whole. */
    public static String between(String from, String to, double share, boolean isWhole) {
        Matcher start = NUMBER.matcher(normal(from));
        Matcher end = NUMBER.matcher(normal(to));
        if (!start.replaceAll("#").equals(end.replaceAll("#"))) {
            throw new InputException("cannot ramp from '" + from + "' to '" + to
                    + "'. Write both with the same keys, so" + " that only numbers differ.");
        }
        start.reset();
        return end.reset().replaceAll(target -> {
                    MatchResult origin = start.find() ? start : target;
                    double first = Double.parseDouble(origin.group(1));
                    first *= first == 0 ? 1 : Units.factorBetween(origin.group(2), target.group(2));
                    double value = first + share * (Double.parseDouble(target.group(1)) - first);
                    BigDecimal rounded = BigDecimal.valueOf(
                                    isWhole && target.group(2).isEmpty() ? Math.rint(value) : value)
                            .round(new MathContext(9));
                    return rounded.stripTrailingZeros().toPlainString() + Units.spelt(target.group(2));
                })
                + FLAG.matcher(to).results().map(MatchResult::group).collect(Collectors.joining());
    }

    private static String normal(String text) {
        return FLAG.matcher(text).replaceAll("").toLowerCase(Locale.ROOT).replace(" ", "");
    }
}

package dev.fadewire.emulator.internal.options.text;

import dev.fadewire.emulator.internal.InputException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A kind of number with its units. Units ignore letter case, and a space may stand before them. */
final class Quantity {
    private static final Pattern FORM =
            Pattern.compile("([-+]?(?:\\d{1,30}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:e[-+]?\\d{1,3})?)\\s*([^\\d.]*)");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d,\\d");

    private final String what;
    private final String example;
    private final Map<String, BigDecimal> factors = new LinkedHashMap<>();

    Quantity(String what, String example) {
        this.what = what;
        this.example = example;
    }

    /** Adds a unit, as so many of the base unit. The empty name allows a bare number. */
    Quantity unit(String factor, String... names) {
        for (String name : names) {
            factors.put(name, new BigDecimal(factor));
        }
        return this;
    }

    /** How many of one unit make another, if both are of this quantity. */
    OptionalDouble factorBetween(String from, String to) {
        BigDecimal first = factors.get(from);
        BigDecimal second = factors.get(to);
        return first == null || second == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(first.doubleValue() / second.doubleValue());
    }

    /** The value in the base unit. {@code range} puts the bounds into words, for the error. */
    BigDecimal parse(String text, double least, double most, String range) {
        BigDecimal value = parse(text);
        if (value.doubleValue() < least || value.doubleValue() > most) {
            throw new InputException("'" + text + "' is out of range. Give " + what + " " + range + ".");
        }
        return value;
    }

    private BigDecimal parse(String text) {
        if (DECIMAL_COMMA.matcher(text).find()) {
            throw new InputException("'" + text + "' has a comma in a number. Write decimals with a point, and"
                    + " thousands without a separator, as in " + example + ".");
        }
        Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT).replace('\u2212', '-'));
        if (!form.matches()) {
            throw new InputException("'" + text + "' is not " + what + ". Write it as in " + example + ".");
        }
        BigDecimal factor = factors.get(form.group(2));
        if (factor != null) {
            return new BigDecimal(form.group(1)).multiply(factor);
        }
        String cause = form.group(2).isEmpty() ? "has no unit" : "has the unknown unit '" + form.group(2) + "'";
        throw new InputException("'" + text + "' " + cause + ". Write " + what + " as in " + example + ".");
    }
}

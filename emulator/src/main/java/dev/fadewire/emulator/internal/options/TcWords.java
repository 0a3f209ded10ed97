package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Units;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of a tc line, read as tc reads them. Values come back as Fadewire's own options write them. */
final class TcWords {
    private static final Pattern VALUE = Pattern.compile("[-+.]?\\d.*");
    private static final String NUMBER = "\\+?(0x\\p{XDigit}+|[\\d.]+(?:e[-+]?\\d+)?)";
    private static final Pattern HEXADECIMAL = Pattern.compile("^0x\\p{XDigit}+");
    private static final Pattern RATE = Pattern.compile(NUMBER + "(?:([kmgt])(i)?)?(bit|bps)?");
    private static final Pattern SIZE = Pattern.compile(NUMBER + "([kmg])?(b|bit)?");

    private final Deque<String> words;

    TcWords(List<String> words) {
        this.words = new ArrayDeque<>(words);
    }

    boolean isEmpty() {
        return words.isEmpty();
    }

    /** Takes the next word if it is this keyword, or the start of it. */
    boolean accept(String keyword) {
        return !words.isEmpty() && keyword.startsWith(lower(words.peek())) && words.remove(words.peek());
    }

    boolean acceptWhole(String keyword) {
        return keyword.equalsIgnoreCase(words.peek()) && accept(keyword);
    }

    /** The next word as it was written; {@code what} is for the error. */
    String word(String clause, String what) {
        if (words.isEmpty()) {
            throw new InputException(clause + " needs " + what);
        }
        return words.remove();
    }

    Optional<String> optionalValue() {
        return !words.isEmpty() && VALUE.matcher(words.peek()).matches()
                ? Optional.of(lower(words.remove()))
                : Optional.empty();
    }

    String value(String clause) {
        return optionalValue()
                .orElseThrow(
                        () -> new InputException(clause + " needs a number after it, as in 'delay 20ms loss 1%'."));
    }

    static String percent(String text) {
        String withSign = text.endsWith("%") ? text : text + "%";
        Units.probability(withSign);
        return withSign;
    }

    static String time(String text) {
        String decimal = HEXADECIMAL
                .matcher(text)
                .replaceFirst(number -> Long.toString(Units.cInteger(number.group(), 0, Long.MAX_VALUE)));
        String known = decimal.matches("[0.]+")
                ? "0ms"
                : decimal.replaceFirst("secs$", "sec").replace("nsec", "ns");
        if (known.matches(NUMBER)) {
            throw new InputException(
                    "'" + text + "' has no unit, which is microseconds to an older tc and nanoseconds to"
                            + " a newer. Write it as in " + text + "us or " + text + "ms.");
        }
        Units.nanos(known);
        return known;
    }

    /** Without a unit, a slot's time has always been in nanoseconds. */
    static String slotTime(String text) {
        return time(text.matches(NUMBER) ? text + "ns" : text);
    }

    static double bitsPerSecond(String text) {
        if (text.endsWith("%")) {
            throw new InputException(
                    "'" + text + "' is a share of a device's speed, and a link has none. Write the rate as in 10mbit.");
        }
        Matcher form = RATE.matcher(text);
        if (!form.matches() || (form.group(2) != null && form.group(4) == null)) {
            throw new InputException("'" + text + "' is not a rate. Write it as in 10mbit.");
        }
        return scaled(form, form.group(3) == null ? 1000 : 1024) * ("bps".equals(form.group(4)) ? 8 : 1);
    }

    /** A size in bytes, which tc also takes for a count of frames. */
    static long size(String text) {
        Matcher form = SIZE.matcher(text);
        if (!form.matches()) {
            throw new InputException("'" + text + "' is not a size. Write it as in 1000 or 64k.");
        }
        return (long) (scaled(form, 1024) / ("bit".equals(form.group(3)) ? 8 : 1));
    }

    static long integer(String text) {
        return Units.cInteger(text, Integer.MIN_VALUE, 0xffff_ffffL);
    }

    /** netem's seeds are unsigned 64-bit numbers, and Fadewire's are signed. */
    static String seed(String text) {
        return text.matches("\\d{1,20}") ? Long.toString(new BigInteger(text).longValue()) : text;
    }

    private static double scaled(Matcher form, int step) {
        String number = form.group(1);
        return (number.startsWith("0x")
                        ? (double) Units.cInteger(number, 0, Long.MAX_VALUE)
                        : Units.number(number, 0, 1e18))
                * Math.pow(step, form.group(2) == null ? 0 : 1 + "kmgt".indexOf(form.group(2)));
    }

    private static String lower(String word) {
        return word.toLowerCase(Locale.ROOT);
    }
}

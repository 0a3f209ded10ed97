package dev.fadewire.emulator.internal.options.text;

import dev.fadewire.emulator.internal.InputException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A unit as the tools that write logs spell it. Unlike {@link Units} it knows {@code Mbps}, since no log means that as tc does.
 *
 * @param name how Fadewire spells it
 * @param factor how many nanoseconds, bits per second or wholes it is
 */
public record LogUnit(Kind kind, String name, BigDecimal factor) {
    /** What a unit measures. */
    public enum Kind {
        TIME,
        RATE,
        SHARE,
        /** Anything that is left to the option's own parser. */
        OTHER
    }

    public static final LogUnit FRACTION = new LogUnit(Kind.SHARE, "fractions of 1", BigDecimal.ONE);

    private static final Pattern RATE = Pattern.compile("(?i)([kmg]i?|)(bits?|bytes?|b)(?:(ps|/s|/sec|/second)|)");
    private static final Map<String, LogUnit> BY_SPELLING = new HashMap<>();

    static {
        addTime("ns", "nsec", "nanos", "nanoseconds");
        addTime("us", "\u00b5s", "\u03bcs", "usec", "micros", "microseconds");
        addTime("ms", "msec", "msecs", "millis", "millisecond", "milliseconds");
        addTime("s", "sec", "secs", "second", "seconds");
        addTime("min", "minutes");
        addTime("h", "hours");
        add(new LogUnit(Kind.SHARE, "%", new BigDecimal("0.01")), "%", "pct", "perc", "percent", "percentage");
        add(FRACTION, "fraction", "frac", "ratio", "probability", "prob");
        add(new LogUnit(Kind.OTHER, "", BigDecimal.ONE), "frames", "packets", "pkts");
        add(new LogUnit(Kind.OTHER, "B", BigDecimal.ONE), "b", "bytes");
        for (String name : new String[] {"kB", "MB", "KiB", "MiB", "dB", "dBm", "MHz", "GHz"}) {
            add(new LogUnit(Kind.OTHER, name, BigDecimal.ONE), name.toLowerCase(Locale.ROOT));
        }
    }

    /** The unit with this spelling, if it is certain: {@code mb/s}, which may be bits or bytes, is none. */
    public static Optional<LogUnit> of(String spelling) {
        LogUnit known = BY_SPELLING.get(spelling.toLowerCase(Locale.ROOT));
        return known != null ? Optional.of(known) : rateOf(spelling);
    }

    /** The unit with this spelling, which must be of this kind. */
    public static LogUnit require(String spelling, Kind kind) {
        return of(spelling)
                .filter(unit -> unit.kind == kind)
                .orElseThrow(() -> new InputException(
                        "'" + spelling + "' is not a certain unit for it. Write one such as " + exampleOf(kind) + "."));
    }

    /** A unit of this kind, as it can end a column's name. */
    public static String exampleOf(Kind kind) {
        return kind == Kind.RATE ? "mbit" : kind == Kind.SHARE ? "%" : "ms";
    }

    private static Optional<LogUnit> rateOf(String spelling) {
        Matcher rate = RATE.matcher(spelling);
        if (!rate.matches()) {
            return Optional.empty();
        }
        String prefix = rate.group(1).toLowerCase(Locale.ROOT);
        String base = rate.group(2);
        boolean isBytes = base.regionMatches(true, 0, "by", 0, 2) || (base.equals("B") && !spelling.endsWith("PS"));
        boolean isUnclear = base.length() == 1 && spelling.contains("/") && spelling.matches("[a-z/]+|[A-Z/]+");
        if (isUnclear || (rate.group(3) == null && (isBytes || base.length() == 1))) {
            return Optional.empty();
        }
        long multiple = Units.bytes("1" + prefix + "b");
        String name = prefix.equals("k") || prefix.isEmpty()
                ? prefix
                : Character.toUpperCase(prefix.charAt(0)) + prefix.substring(1);
        return Optional.of(new LogUnit(
                Kind.RATE, name + (isBytes ? "byte/s" : "bit/s"), BigDecimal.valueOf(multiple * (isBytes ? 8 : 1))));
    }

    private static void addTime(String name, String... others) {
        LogUnit unit = new LogUnit(Kind.TIME, name, BigDecimal.valueOf(Units.nanos("1" + name)));
        add(unit, name);
        add(unit, others);
    }

    private static void add(LogUnit unit, String... spellings) {
        for (String spelling : spellings) {
            BY_SPELLING.put(spelling, unit);
        }
    }
}

package dev.fadewire.emulator.internal.options.text;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads the quantities that options are made of. Each method names the unit that it returns. */
public final class Units {
    public static final double TEN_YEARS_NANOS = 3.2e17;

    private static final Quantity TIME = new Quantity("a time", "20ms (ns, us, ms, s, min or h)")
            .unit("1", "ns")
            .unit("1e3", "us", "\u00b5s", "\u03bcs", "usec")
            .unit("1e6", "ms", "msec")
            .unit("1e9", "s", "sec")
            .unit("60e9", "min")
            .unit("3600e9", "h");
    private static final Quantity RATE = rate("10mbit (bit, kbit, mbit or gbit)");
    private static final Quantity PHY_RATE = rate("54 or 54mbit").unit("1e6", "");
    private static final Quantity FRACTION =
            new Quantity("a probability", "0.01 or 1%").unit("1", "").unit("0.01", "%");
    private static final Quantity NUMBER = new Quantity("a number", "2.5").unit("1", "");
    private static final Quantity COUNT = new Quantity("a whole number", "1000").unit("1", "");
    private static final Quantity SIZE = new Quantity("a size", "100MB (B, kB, MB, GB, KiB, MiB or GiB)")
            .unit("1", "b")
            .unit("1e3", "kb")
            .unit("1e6", "mb")
            .unit("1e9", "gb")
            .unit("1024", "kib")
            .unit("1048576", "mib")
            .unit("1073741824", "gib");
    private static final Quantity RATIO = new Quantity("a ratio", "19dB").unit("1", "db");
    private static final Quantity POWER = new Quantity("a power", "20dBm").unit("1", "dbm");
    private static final Quantity FREQUENCY = new Quantity("a frequency", "2.4GHz (Hz, kHz, MHz or GHz)")
            .unit("1", "hz")
            .unit("1e3", "khz")
            .unit("1e6", "mhz")
            .unit("1e9", "ghz");
    private static final Quantity DISTANCE =
            new Quantity("a distance", "40m (m or km)").unit("1", "m").unit("1e3", "km");
    private static final Quantity COORDINATE =
            new Quantity("a coordinate", "10 or 10m").unit("1", "", "m").unit("1e3", "km");
    private static final Quantity SPEED =
            new Quantity("a speed", "1.4, 1.4m/s or 5km/h").unit("1", "", "m/s").unit("0.27777777777777778", "km/h");

    private Units() {}

    public static long nanos(String text) {
        return text.strip().equals("0") ? 0 : round(TIME.parse(text, 0, TEN_YEARS_NANOS, "from 0 to ten years"));
    }

    public static long positiveNanos(String text) {
        return round(TIME.parse(text, 1, TEN_YEARS_NANOS, "from 1ns to ten years"));
    }

    public static long bitsPerSecond(String text) {
        if (text.strip().toLowerCase(Locale.ROOT).endsWith("bps")) {
            throw new InputException("'" + text + "' means bytes to tc and bits to most people. Write the rate in"
                    + " bit, kbit, mbit or gbit.");
        }
        return round(RATE.parse(text, 1, 1e13, "from 1bit to 10000gbit"));
    }

    /** A PHY's rate, for which a bare number means Mbit/s. */
    public static double phyMbit(String text) {
        return PHY_RATE.parse(text, 0, 1e13, "that is not negative").doubleValue() / 1e6;
    }

    public static double probability(String text) {
        return FRACTION.parse(text, 0, 1, "from 0 to 1, or from 0% to 100%").doubleValue();
    }

    /** A value from -1 to 1, to be added to a probability. */
    public static double signedProbability(String text) {
        return FRACTION.parse(text, -1, 1, "from -1 to 1, or from -100% to 100%")
                .doubleValue();
    }

    public static double number(String text, double least, double most) {
        String range = "from " + Decimals.plain(least) + " to " + Decimals.plain(most);
        return NUMBER.parse(text, least, most, range).doubleValue();
    }

    public static long count(String text, long least, long most) {
        BigDecimal value = COUNT.parse(text, (double) least, (double) most, "from " + least + " to " + most);
        try {
            return value.longValueExact();
        } catch (ArithmeticException e) {
            throw new InputException("'" + text + "' is no whole number from " + least + " to " + most + ". Give one.");
        }
    }

    /** A whole number as C, and so tc and tcpdump, read it: hexadecimal after 0x, and octal after 0. */
    public static long cInteger(String text, long least, long most) {
        if (text.matches("-?0\\d*[89]\\d*")) {
            throw new InputException(
                    "'" + text + "' starts with 0, so it counts as octal, but has an 8 or a 9. Leave the 0 out.");
        }
        boolean isDecimal = !text.matches("(?i)-?0(x\\p{XDigit}{1,15}|[0-7]{1,20})");
        return count(isDecimal ? text : Long.decode(text).toString(), least, most);
    }

    public static long bytes(String text) {
        return round(SIZE.parse(text, 1, 1e18, "of at least 1B"));
    }

    public static double decibels(String text) {
        return RATIO.parse(text, -100, 150, "from -100dB to 150dB").doubleValue();
    }

    public static double lossDecibels(String text) {
        return RATIO.parse(text, 0, 1000, "from 0dB to 1000dB").doubleValue();
    }

    public static double dbm(String text) {
        return POWER.parse(text, -127, 127, "from -127dBm to 127dBm").doubleValue();
    }

    public static double hertz(String text) {
        return FREQUENCY.parse(text, 1e-6, 65e9, "above 0Hz and up to 65GHz").doubleValue();
    }

    public static double metres(String text) {
        return DISTANCE.parse(text, 1e-3, 1e9, "from 0.001m to 1000000km").doubleValue();
    }

    public static double coordinate(String text) {
        return COORDINATE.parse(text, -1e9, 1e9, "within 1000000km").doubleValue();
    }

    public static double metresPerSecond(String text) {
        return SPEED.parse(text, 1e-6, 1e5, "above 0 and up to 100000m/s").doubleValue();
    }

    /** What turns a number in one unit into the same amount in another. */
    static double factorBetween(String from, String to) {
        return from.equals(to)
                ? 1
                : Stream.of(TIME, PHY_RATE, FRACTION, SIZE, FREQUENCY, COORDINATE, SPEED)
                        .flatMapToDouble(quantity -> quantity.factorBetween(from, to).stream())
                        .findFirst()
                        .orElseThrow(() -> new InputException(
                                "cannot ramp between the units '" + from + "' and '" + to + "'. Use one for both."));
    }

    /** Restores the capitals of a unit that was put in lower case. */
    static String spelt(String unit) {
        return unit.replace("db", "dB")
                .replace("mhz", "MHz")
                .replace("ghz", "GHz")
                .replace("hz", "Hz");
    }

    /** A time as {@link #nanos} reads it. */
    public static String seconds(long nanos) {
        return BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString() + "s";
    }

    private static Quantity rate(String example) {
        return new Quantity("a rate", example)
                .unit("1", "bit", "bit/s")
                .unit("1e3", "kbit", "kbit/s")
                .unit("1e6", "mbit", "mbit/s")
                .unit("1e9", "gbit", "gbit/s");
    }

    private static long round(BigDecimal value) {
        return value.setScale(0, RoundingMode.HALF_EVEN).longValueExact();
    }
}

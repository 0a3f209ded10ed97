package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.LogNumbers;
import dev.fadewire.emulator.internal.options.text.LogUnit;
import dev.fadewire.emulator.internal.options.text.TimestampParser;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.time.PackedLongs;
import dev.fadewire.emulator.internal.time.RowTimes;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the time column of a measured trace: times since the start, Unix times, or dates and times of day. */
final class TimeCells {
    private static final List<String> EPOCH_UNITS = List.of("s", "ms", "us", "ns");
    /** Unix times from 1998 to 2103. No run is as long as the first. */
    private static final double LEAST_EPOCH_NANOS = 9e17;

    private static final double MOST_EPOCH_NANOS = 4.2e18;
    /** A first row that is later than this may count from anything, such as the boot of a machine. */
    private static final double MOST_LEAD_NANOS = 600e9;

    private final TimelineHeader.Use use;
    private final TimelineKeys keys;
    private final LogNumbers numbers;
    private final TimestampParser timestamps = new TimestampParser();
    private final PackedLongs nanos = new PackedLongs();
    private final Map<String, LogUnit> units = new LinkedHashMap<>();
    private @Nullable BigDecimal originNanos;
    private boolean hasDates;
    private boolean isUnixTime;
    private long lastNanos;
    private long lastGapNanos;

    TimeCells(TimelineHeader.Use use, TimelineKeys keys, LogNumbers numbers) {
        this.use = use;
        this.keys = keys;
        this.numbers = numbers;
    }

    static boolean isTime(String cell) {
        return LogNumbers.isAmount(cell) || TimestampParser.endOfTime(cell) > 0;
    }

    int rows() {
        return nanos.size();
    }

    /** Adds a row's time. {@code date} is the cell of a column with the date alone, or empty. */
    void add(String cell, String date, int line) {
        Optional<LogNumbers.Amount> amount = numbers.read(cell, line);
        hasDates = rows() == 0 ? amount.isEmpty() : hasDates;
        double seconds = hasDates ? timestamps.secondsOf(date + " " + cell) : Double.NaN;
        if (hasDates ? Double.isNaN(seconds) : amount.isEmpty()) {
            throw new InputException(
                    "'" + cell + "' is not a time" + (rows() == 0 ? "" : " like the first row's") + ". Write it as in "
                            + (hasDates && rows() > 0 ? "" : "1.5, 1500ms or ") + "2025-03-01T12:00:00.5Z.");
        }
        BigDecimal written =
                hasDates ? BigDecimal.valueOf(seconds).scaleByPowerOfTen(9) : nanosOf(amount.orElseThrow());
        if (originNanos == null) {
            originNanos = originOf(cell, written);
        }
        BigDecimal sinceStart = written.subtract(originNanos).setScale(0, RoundingMode.HALF_EVEN);
        if (sinceStart.compareTo(BigDecimal.valueOf(lastNanos)) < 0) {
            throw new InputException("'" + cell + "' is before the time above it. Sort the rows by time.");
        }
        if (sinceStart.doubleValue() > Units.TEN_YEARS_NANOS) {
            throw new InputException("'" + cell + "' is over ten years after the start. Correct it.");
        }
        long timeNanos = sinceStart.longValueExact();
        lastGapNanos = rows() > 0 && timeNanos > lastNanos ? timeNanos - lastNanos : lastGapNanos;
        lastNanos = timeNanos;
        nanos.add(timeNanos);
    }

    /** Unless the period is given, the last row of a loop holds as long as the one before it. */
    RowTimes finish() {
        long spanNanos = lastNanos - nanos.get(0);
        long periodNanos = keys.periodNanos() > 0 ? keys.periodNanos() : spanNanos + lastGapNanos;
        if (keys.loops() && periodNanos == 0) {
            throw new InputException(
                    "all rows have one time, so a loop has no period. Add a later row, or leave loop out.");
        }
        if (periodNanos < spanNanos) {
            throw new InputException("the loop of " + Units.seconds(periodNanos)
                    + " is shorter than the rows, which span " + Units.seconds(spanNanos) + ". Give a longer one.");
        }
        return new RowTimes(nanos, keys.loops() ? periodNanos : 0);
    }

    /** How it was read, as in {@code column ts as Unix time in ms}. */
    String describe() {
        String label = use.label().equals(ColumnName.TIME) ? "time" : "column " + use.label();
        String unitNames = units.values().stream().map(LogUnit::name).distinct().collect(Collectors.joining(" and "));
        if (hasDates || isUnixTime) {
            return label + (hasDates ? " as the time of day" : " as Unix time in " + unitNames)
                    + ", counted from the first row";
        }
        return label
                + (label.equals(ColumnName.TIME) ? "" : " as time")
                + (unitNames.isEmpty() ? "" : " in " + unitNames);
    }

    private BigDecimal nanosOf(LogNumbers.Amount amount) {
        if (amount.number().signum() == 0 && amount.unit().isEmpty()) {
            return BigDecimal.ZERO;
        }
        LogUnit unit = units.computeIfAbsent(
                amount.unit(),
                spelling -> LogUnit.require(
                        spelling.isEmpty()
                                ? use.name().unit().map(LogUnit::name).orElseGet(() -> unitFor(amount.number()))
                                : spelling,
                        LogUnit.Kind.TIME));
        return amount.number().multiply(unit.factor());
    }

    /** Bare numbers are seconds, unless the first is a Unix time, whose size shows its unit. */
    private String unitFor(BigDecimal number) {
        return EPOCH_UNITS.stream()
                .filter(unit -> rows() == 0 && isUnixTime(number.doubleValue() * (double) Units.nanos("1" + unit)))
                .findFirst()
                .orElse("s");
    }

    private BigDecimal originOf(String cell, BigDecimal firstNanos) {
        isUnixTime = !hasDates && isUnixTime(firstNanos.doubleValue());
        if (hasDates || isUnixTime || keys.start() == TimelineKeys.Start.FIRST_ROW) {
            if (keys.start() == TimelineKeys.Start.ZERO) {
                throw new InputException(
                        "'" + cell + "' is a time of the calendar, which has no zero. Leave start=zero out.");
            }
            return firstNanos;
        }
        if (firstNanos.signum() < 0) {
            throw new InputException(
                    "'" + cell + "' is before the start. To start the run there, add ',start=first' after the file.");
        }
        if (firstNanos.doubleValue() > MOST_LEAD_NANOS && keys.start() == TimelineKeys.Start.UNSAID) {
            throw new InputException("the first row is at " + cell + ", long after the start. After the file, add"
                    + " ',start=first' to start the run there, or ',start=zero' to wait for it.");
        }
        return BigDecimal.ZERO;
    }

    private static boolean isUnixTime(double nanos) {
        return nanos >= LEAST_EPOCH_NANOS && nanos <= MOST_EPOCH_NANOS;
    }
}

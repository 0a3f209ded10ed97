package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.text.LogNumbers;
import dev.fadewire.emulator.internal.options.text.LogUnit;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads the cells of one option's column in a measured trace, and keeps track of the units that it took them in. */
final class OptionCells {
    private static final double MOST_AMOUNT = 1e18;
    private static final BigDecimal HALF = new BigDecimal("0.5");

    private final TimelineHeader.Use use;
    private final Setting<?> setting;
    private final LogUnit.Kind kind;
    private final boolean isRoundTrip;
    private final TimelineColumn column;
    private final LogNumbers numbers;
    /** By how the cells spell them, which is not at all where the header's unit counts. */
    private final Map<String, LogUnit> units = new LinkedHashMap<>();

    private int missing;

    OptionCells(TimelineHeader.Use use, LogNumbers numbers) {
        this.use = use;
        this.numbers = numbers;
        setting = use.name().setting().orElseThrow();
        isRoundTrip = use.name().meaning().equals(ColumnName.RTT);
        kind = switch (use.name().meaning()) {
            case "rate" -> LogUnit.Kind.RATE;
            case "delay", "jitter", ColumnName.RTT -> LogUnit.Kind.TIME;
            case "duplicate", "corrupt", "reorder", ColumnName.LOSS -> LogUnit.Kind.SHARE;
            default -> LogUnit.Kind.OTHER;
        };
        List<Direction> directions = Direction.BOTH.stream()
                .filter(direction ->
                        (direction.key() + "-").startsWith(use.name().prefix()))
                .toList();
        column = new TimelineColumn(setting, kind, directions);
    }

    TimelineHeader.Use use() {
        return use;
    }

    TimelineColumn column() {
        return column;
    }

    /** Adds a cell, and returns whether it had a value. */
    boolean add(String cell, int line) {
        if (cell.isEmpty() || LogNumbers.isMissing(cell)) {
            missing += cell.isEmpty() ? 0 : 1;
            column.addEmpty();
            return false;
        }
        try {
            Optional<LogNumbers.Amount> amount =
                    setting == Setting.POSITION ? Optional.empty() : numbers.read(cell, line);
            if (amount.isEmpty()) {
                column.addText(textOf(cell), line);
            } else if (kind == LogUnit.Kind.OTHER) {
                column.addText(textOf(amount.get()), line);
            } else {
                column.addAmount(amountOf(cell, amount.get()), line);
            }
            return true;
        } catch (InputException e) {
            boolean mayBeOther = kind == LogUnit.Kind.OTHER && column.isEmpty();
            throw new InputException(e.getMessage()
                            + (mayBeOther
                                    ? " If this column is no link option, add ',ignore=" + use.label()
                                            + "' after the file."
                                    : ""))
                    .at("column " + use.label());
        }
    }

    /** How it was read, as in {@code rtt_ms as twice the delay in ms}. */
    String describe() {
        String option =
                use.name().prefix() + (isRoundTrip ? "delay" : use.name().meaning());
        String unitNames = units.values().stream().map(LogUnit::name).distinct().collect(Collectors.joining(" and "));
        return (use.label().equals(option) ? "" : "column " + use.label() + " as ")
                + (isRoundTrip ? "twice the " : "")
                + option
                + (column.isEmpty() ? ", which is empty" : unitNames.isEmpty() ? "" : " in " + unitNames)
                + (missing == 0 ? "" : " (" + missing + " without a value, taken as no change)");
    }

    private String textOf(String cell) {
        if (isRoundTrip) {
            throw new InputException("'" + cell + "' is not a time. Write it as in 40ms.");
        }
        return setting == Setting.CHANNEL && kind == LogUnit.Kind.SHARE ? "loss:p=" + cell : cell;
    }

    private String textOf(LogNumbers.Amount amount) {
        String number = amount.number().stripTrailingZeros().toPlainString();
        if (setting.placeholder().startsWith("on|off") && amount.unit().isEmpty() && number.matches("[01]")) {
            return number.equals("1") ? "on" : "off";
        }
        return number
                + (amount.unit().isEmpty()
                        ? use.name().unit().map(LogUnit::name).orElse("")
                        : amount.unit());
    }

    private long amountOf(String cell, LogNumbers.Amount amount) {
        if (amount.number().signum() == 0 && amount.unit().isEmpty()) {
            return 0;
        }
        LogUnit unit = units.computeIfAbsent(amount.unit(), spelling -> unitOf(cell, spelling));
        BigDecimal value = amount.number().multiply(unit.factor());
        if (kind == LogUnit.Kind.SHARE) {
            if (value.compareTo(BigDecimal.ONE) > 0 && unit.equals(LogUnit.FRACTION)) {
                throw new InputException(
                        "'" + cell + "' is above 1, so it is no fraction. If it is a percentage, " + howToAdd("%"));
            }
            value = value.scaleByPowerOfTen(TimelineColumn.SHARE_DECIMALS);
        }
        value = (isRoundTrip ? value.multiply(HALF) : value).setScale(0, RoundingMode.HALF_EVEN);
        if (amount.number().signum() < 0
                || value.doubleValue()
                        > (kind == LogUnit.Kind.SHARE ? Math.pow(10, TimelineColumn.SHARE_DECIMALS) : MOST_AMOUNT)) {
            throw new InputException(
                    "'" + cell + "' is out of range. Correct it, or leave the cell empty if nothing was measured.");
        }
        return value.longValueExact();
    }

    private LogUnit unitOf(String cell, String spelling) {
        if (!spelling.isEmpty()) {
            return LogUnit.require(spelling, kind);
        }
        return use.name()
                .unit()
                .or(() -> kind == LogUnit.Kind.SHARE ? Optional.of(LogUnit.FRACTION) : Optional.empty())
                .filter(unit -> unit.kind() == kind)
                .orElseThrow(() -> new InputException("'" + cell + "' has no unit that fits. For "
                        + LogUnit.exampleOf(kind) + ", " + howToAdd(LogUnit.exampleOf(kind))));
    }

    private String howToAdd(String unit) {
        String name = use.name().prefix() + use.name().meaning() + "_" + unit;
        return "call the column " + name + ", or add '," + name + "=" + use.label() + "' after the file.";
    }
}

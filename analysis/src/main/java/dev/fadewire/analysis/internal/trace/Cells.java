package dev.fadewire.analysis.internal.trace;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Splits a line at the separator that it has, and reads its cells. */
final class Cells {
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]\\d.*");
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?");
    private static final Map<String, Double> WORDS = Map.of(
            "true",
            1.0,
            "yes",
            1.0,
            "ok",
            1.0,
            "received",
            1.0,
            "success",
            1.0,
            "false",
            0.0,
            "no",
            0.0,
            "lost",
            0.0,
            "fail",
            0.0);

    private Cells() {}

    /** Where commas do not separate, they are decimal commas. Empty cells at the end are left out. */
    static List<String> of(String line) {
        char separator = line.indexOf(';') >= 0
                ? ';'
                : line.indexOf('\t') >= 0 ? '\t' : line.indexOf('|') >= 0 ? '|' : line.indexOf(',') >= 0 ? ',' : ' ';
        List<String> cells = new ArrayList<>();
        for (int start = 0, end; start <= line.length(); start = end + 1) {
            end = line.indexOf(separator, start);
            end = end < 0 ? line.length() : end;
            String cell = line.substring(start, end)
                    .replace("\"", "")
                    .replace(',', '.')
                    .strip();
            if (separator != ' ' || !cell.isEmpty()) {
                cells.add(cell);
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** A number, a yes or no, or a time in seconds; or else NaN. */
    static double valueOf(String cell) {
        if (cell.isEmpty() || Character.isLetter(cell.charAt(0))) {
            return WORDS.getOrDefault(cell.toLowerCase(Locale.ROOT), Double.NaN);
        }
        try {
            return cell.indexOf(':') < 0 ? Double.parseDouble(cell) : secondsOf(cell);
        } catch (NumberFormatException | DateTimeException e) {
            return Double.NaN;
        }
    }

    private static double secondsOf(String time) {
        if (DATE.matcher(time).matches()) {
            LocalDateTime local =
                    LocalDateTime.from(DateTimeFormatter.ISO_DATE_TIME.parse(time.replaceFirst(" ", "T")));
            return (double) ChronoUnit.MICROS.between(Instant.EPOCH, local.toInstant(ZoneOffset.UTC)) / 1e6;
        }
        return TIME_OF_DAY.matcher(time).matches()
                ? (double) LocalTime.parse(time).toNanoOfDay() / 1e9
                : Double.NaN;
    }
}

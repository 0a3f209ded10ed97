package dev.fadewire.emulator.internal.options.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Parses the dates and times of one log, in order, as seconds since its first day. Only differences matter, so an
 * ambiguous date such as 03/05 needs no locale: when the date changes, the order of day and month that gives the
 * shortest step is used.
 */
public final class TimestampParser {
    private static final int SECONDS_PER_DAY = 86_400;
    private static final Pattern TIME = Pattern.compile(
            "(?i)(?<![\\d:])([012]?\\d):([0-5]\\d):([0-6]\\d(?:[.,]\\d+)?)(?![\\d:])(?: ?([AP])\\.?M\\b\\.?)?(?: ?([-+]\\d\\d):?(\\d\\d)\\b)?");
    private static final Pattern DATE = Pattern.compile("(?<![\\d.])(\\d{1,4})[-./](\\d\\d?)[-./](\\d{1,4})(?![\\d.])");

    private String latestDate = "";
    private List<Optional<LocalDate>> latestReadings = List.of();
    private double latestOfDay;
    private long day;

    /** Where the first time of day in a text ends, or 0. */
    public static int endOfTime(String text) {
        Matcher time = TIME.matcher(text);
        return text.indexOf(':') >= 0 && time.find() ? time.end() : 0;
    }

    /** Returns the seconds of the first time of day in the text, or NaN if it has none. */
    public double secondsOf(String text) {
        Matcher time = TIME.matcher(text);
        if (text.indexOf(':') < 0 || !time.find()) {
            return Double.NaN;
        }
        int hour = Integer.parseInt(time.group(1));
        if (time.group(4) != null) {
            hour = hour % 12 + (time.group(4).equalsIgnoreCase("p") ? 12 : 0);
        }
        double ofDay = 3600.0 * hour
                + 60 * Integer.parseInt(time.group(2))
                + Double.parseDouble(time.group(3).replace(',', '.'));
        Matcher date = DATE.matcher(text).region(0, time.start());
        OptionalLong days = date.find() ? daysTo(date) : OptionalLong.empty();
        day += days.orElse(ofDay < latestOfDay - SECONDS_PER_DAY / 2.0 ? 1 : 0);
        latestOfDay = ofDay;
        int zone = time.group(5) == null
                ? 0
                : 3600 * Integer.parseInt(time.group(5))
                        + 60 * Integer.parseInt(time.group(5).charAt(0) + time.group(6));
        return (double) (day * SECONDS_PER_DAY - zone) + ofDay;
    }

    private OptionalLong daysTo(MatchResult date) {
        if (date.group().equals(latestDate)) {
            return OptionalLong.of(0);
        }
        int[] parts = IntStream.of(1, 2, 3)
                .map(group -> Integer.parseInt(date.group(group)))
                .toArray();
        List<Optional<LocalDate>> before = latestReadings;
        List<Optional<LocalDate>> readings = List.of(
                dateOf(parts[0], parts[1], parts[2]),
                dateOf(parts[2], parts[1], parts[0]),
                dateOf(parts[2], parts[0], parts[1]));
        latestDate = date.group();
        latestReadings = readings;
        return IntStream.range(0, before.size())
                .filter(way -> before.get(way).isPresent() && readings.get(way).isPresent())
                .mapToLong(way -> ChronoUnit.DAYS.between(
                        before.get(way).orElseThrow(), readings.get(way).orElseThrow()))
                .reduce((first, second) -> Math.abs(second) < Math.abs(first) ? second : first);
    }

    private static Optional<LocalDate> dateOf(int year, int month, int day) {
        try {
            return Optional.of(LocalDate.of(year, month, day));
        } catch (DateTimeException notThisWay) {
            return Optional.empty();
        }
    }
}

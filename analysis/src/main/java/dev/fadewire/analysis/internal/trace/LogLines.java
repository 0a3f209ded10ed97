package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.TimestampParser;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a log into lines, and separates any leading timestamp from each line's text. */
final class LogLines {
    static final int LONGEST_CHARS = 1000;

    private static final Pattern EPOCH =
            Pattern.compile("^\\W{0,2}(\\d{9,10}(?:[.,]\\d+)?|\\d{13}|(?<=\\[)\\d+[.,]\\d+)(?![\\d.])");
    private static final Pattern AFTER_STAMP =
            Pattern.compile("^(?:Z| [A-Z]{3,4}(?= \\d{4}))?(?: \\d{4}\\b(?! \\p{L}))?[]\\s:|>,;-]*");
    private static final Pattern ECHO = Pattern.compile("seq|=");

    /**
     * One line of a log.
     *
     * @param seconds the line's timestamp, or NaN if it has none
     * @param mayBeCut whether the file ends in this line without a line break
     */
    record Line(int number, String text, double seconds, boolean mayBeCut) {
        /**
         * Returns the text, but refuses a line far longer than any of ping's, on which the patterns would take
         * quadratic time.
         */
        String shortText() {
            if (text.length() > LONGEST_CHARS) {
                throw new InputException(
                        "line " + number + " has over " + LONGEST_CHARS
                                + " characters, which no reply of ping has. Give a log with a line for each reply, without -f.");
            }
            return text;
        }
    }

    private LogLines() {}

    /** Passes on each line unchanged, without looking for a timestamp. */
    static void forEachAsWritten(String log, Consumer<Line> action) {
        boolean hasEnd = log.endsWith("\n") || log.endsWith("\r");
        int number = 0;
        for (Iterator<String> lines = log.lines().iterator(); lines.hasNext(); ) {
            String text = lines.next();
            action.accept(new Line(++number, text, Double.NaN, !hasEnd && !lines.hasNext()));
        }
    }

    static void forEach(String log, Consumer<Line> action) {
        TimestampParser timestampParser = new TimestampParser();
        forEachAsWritten(log, line -> {
            String text = line.text.strip();
            Matcher epoch = EPOCH.matcher(text);
            int end = TimestampParser.endOfTime(text);
            double seconds = Double.NaN;
            if (epoch.find()) {
                seconds = CellParser.valueOf(epoch.group(1));
                seconds /= seconds > 1e11 ? 1000 : 1;
                end = epoch.end();
            } else if (end > 0 && !ECHO.matcher(text).region(0, end).find()) {
                seconds = timestampParser.secondsOf(text);
            } else {
                end = 0;
            }
            String rest =
                    end == 0 ? text : AFTER_STAMP.matcher(text.substring(end)).replaceFirst("");
            action.accept(new Line(line.number, rest, seconds, line.mayBeCut));
        });
    }
}

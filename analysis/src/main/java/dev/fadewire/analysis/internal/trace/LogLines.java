package dev.fadewire.analysis.internal.trace;

import java.util.Iterator;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of a log, each without the time that was put before it. */
final class LogLines {
    private static final Pattern EPOCH =
            Pattern.compile("^\\W{0,2}(\\d{9,10}(?:[.,]\\d+)?|\\d{13}|(?<=\\[)\\d+[.,]\\d+)(?![\\d.])");
    private static final Pattern AFTER_STAMP =
            Pattern.compile("^(?:Z| [A-Z]{3,4}(?= \\d{4}))?(?: \\d{4}\\b(?! \\p{L}))?[]\\s:|>,;-]*");
    private static final Pattern ECHO = Pattern.compile("seq|=");

    /**
     * One line.
     *
     * @param seconds NaN without a time
     * @param mayBeCut whether the file ends within it
     */
    record Line(int number, String text, double seconds, boolean mayBeCut) {}

    private LogLines() {}

    static void forEach(String log, Consumer<Line> action) {
        Calendar calendar = new Calendar();
        boolean hasEnd = log.endsWith("\n") || log.endsWith("\r");
        int number = 0;
        for (Iterator<String> lines = log.lines().iterator(); lines.hasNext(); ) {
            String text = lines.next().strip();
            Matcher epoch = EPOCH.matcher(text);
            int end = Calendar.endOfTime(text);
            double seconds = Double.NaN;
            if (epoch.find()) {
                seconds = Cells.valueOf(epoch.group(1));
                seconds /= seconds > 1e11 ? 1000 : 1;
                end = epoch.end();
            } else if (end > 0 && !ECHO.matcher(text).region(0, end).find()) {
                seconds = calendar.secondsOf(text);
            } else {
                end = 0;
            }
            String rest =
                    end == 0 ? text : AFTER_STAMP.matcher(text.substring(end)).replaceFirst("");
            action.accept(new Line(++number, rest, seconds, !hasEnd && !lines.hasNext()));
        }
    }
}

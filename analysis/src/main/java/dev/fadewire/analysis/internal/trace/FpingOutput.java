package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.options.text.Cells;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads what fping prints with {@code -c}, {@code -C} or {@code -l}, for any number of hosts at once. */
final class FpingOutput {
    private static final Pattern ECHO = Pattern.compile("(?<!\\S)(\\S++) +: \\[(\\d{1,9})], (\\d+ bytes|timed out)");
    private static final Pattern SUMMARY =
            Pattern.compile("(?<!\\S)(\\S++) +: xmt/rcv/%loss = (\\d{1,18})/(\\d{1,18})/");
    /** With {@code -C}, fping lists a round-trip time or a dash for each ping. */
    private static final Pattern LIST = Pattern.compile("(?m)^(\\S*[\\w]) +: ([-\\d][-\\d.]* [-\\d. ]+)$");

    private final Map<String, PingTraceBuilder> byHost = new LinkedHashMap<>();
    private final Map<String, List<PingTraceBuilder.Echo>> running = new LinkedHashMap<>();
    private final FormatHints hints;

    private FpingOutput(FormatHints hints) {
        this.hints = hints;
    }

    static boolean recognizes(String sample) {
        return ECHO.matcher(sample).find()
                || SUMMARY.matcher(sample).find()
                || LIST.matcher(sample).results().anyMatch(list -> list.group(2).matches(".*\\..*|[- ]+"));
    }

    static List<Trace> read(String text, FormatHints hints) {
        FpingOutput fping = new FpingOutput(hints);
        LogLines.forEach(text, fping::add);
        List.copyOf(fping.running.keySet()).forEach(host -> fping.endRun(host, null, 0));
        return fping.byHost.entrySet().stream()
                .map(each -> each.getValue().toTrace("the output of fping to " + each.getKey(), "its numbers"))
                .toList();
    }

    private void add(LogLines.Line line) {
        Matcher echo = ECHO.matcher(line.text());
        Matcher summary = SUMMARY.matcher(line.text());
        Matcher list = LIST.matcher(line.text());
        if (echo.find()) {
            echoesOf(echo.group(1))
                    .add(new PingTraceBuilder.Echo(
                            Long.parseLong(echo.group(2)), echo.group(3).endsWith("bytes"), line.seconds()));
        } else if (summary.find()) {
            endRun(
                    summary.group(1),
                    new PingTraceBuilder.Summary(
                            Long.parseLong(summary.group(2)), Long.parseLong(summary.group(3)), Double.NaN),
                    line.number());
        } else if (list.matches()) {
            List<String> times = Cells.of(list.group(2), ' ');
            List<PingTraceBuilder.Echo> echoes = echoesOf(list.group(1));
            if (echoes.isEmpty()) {
                IntStream.range(0, times.size())
                        .forEach(i -> echoes.add(
                                new PingTraceBuilder.Echo(i, !times.get(i).equals("-"), Double.NaN)));
            }
            long replies = times.stream().filter(time -> !time.equals("-")).count();
            endRun(list.group(1), new PingTraceBuilder.Summary(times.size(), replies, Double.NaN), line.number());
        }
    }

    private List<PingTraceBuilder.Echo> echoesOf(String host) {
        return running.computeIfAbsent(host, unused -> new ArrayList<>());
    }

    private void endRun(String host, PingTraceBuilder.@Nullable Summary summary, int line) {
        byHost.computeIfAbsent(host, unused -> new PingTraceBuilder(hints))
                .addNumbered(echoesOf(host), 0, false, summary, line);
        running.remove(host);
    }
}

package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.options.text.Cells;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads pings from the Info column of a packet list that Wireshark exported as CSV. */
final class WiresharkPings {
    private static final Pattern ECHO =
            Pattern.compile("Echo \\(ping\\) (request|reply) +id=(\\w+), seq=(\\d{1,5})\\b");
    /** An ICMP error quotes the request that caused it, and must not be counted as that request. */
    private static final Pattern ERROR = Pattern.compile("(?i)unreachable|exceeded");

    private WiresharkPings() {}

    static boolean recognizes(String sample) {
        return ECHO.matcher(sample).find();
    }

    /**
     * Returns a trace for each ICMP identifier. If there are no replies, it shows which requests reached the capture
     * point.
     */
    static List<Trace> read(String text, FormatHints hints) {
        List<String> header =
                Cells.of(text.strip().lines().findFirst().orElseThrow().toLowerCase(Locale.ROOT));
        int timeColumn = header.indexOf("time");
        Column times = new Column("time");
        Map<String, List<PingTraceBuilder.Echo>> byId = new LinkedHashMap<>();
        text.lines().forEach(line -> {
            Matcher echo = ECHO.matcher(line);
            if (echo.find()
                    && echo.end() < line.length()
                    && !ERROR.matcher(line).find()) {
                List<String> cells = Cells.of(line);
                double seconds =
                        times.add(timeColumn < 0 || timeColumn >= cells.size() ? "" : cells.get(timeColumn), 0);
                byId.computeIfAbsent(echo.group(2), id -> new ArrayList<>())
                        .add(new PingTraceBuilder.Echo(
                                Long.parseLong(echo.group(3)), echo.group(1).equals("reply"), seconds));
            }
        });
        return byId.entrySet().stream()
                .map(each -> traceOf(each.getKey(), each.getValue(), hints))
                .toList();
    }

    private static Trace traceOf(String id, List<PingTraceBuilder.Echo> lines, FormatHints hints) {
        boolean hasReplies = lines.stream().anyMatch(PingTraceBuilder.Echo::isReply);
        PingTraceBuilder echoes = new PingTraceBuilder(hints);
        echoes.addNumbered(
                hasReplies
                        ? lines
                        : lines.stream()
                                .map(echo -> new PingTraceBuilder.Echo(echo.number(), true, echo.seconds()))
                                .toList(),
                1,
                false,
                null,
                0);
        if (!hasReplies) {
            echoes.doubt("the export has no reply with the id " + id
                    + ", so this is the loss of the requests on their way to the capture");
        }
        return echoes.toTrace(
                "Wireshark's list of pings with the id " + id,
                "seq= of the " + (hasReplies ? "replies" : "requests") + " in 'Info'");
    }
}

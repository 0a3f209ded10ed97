package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what ping prints on Windows, in any language. It has no sequence numbers, but each ping has a line with either
 * a reply or an error sentence.
 */
final class WindowsPing {
    /** An IPv4 reply is recognised by its TTL. An IPv6 reply has only a time. */
    private static final Pattern REPLY =
            Pattern.compile("TTL ?= ?\\d|:\\p{XDigit}*(?:%\\d+)?\\s?[^:=]*: +[^\\s=<]+ ?[=<]\\d+ ?\\D{1,8}$");

    private static final Pattern SIGNATURE = Pattern.compile(
            "(?m)[=<]\\d+ ?\\S* TTL ?= ?\\d|Pinging |: +[^\\s=<]+[=<]\\d+ ?ms *$|= \\d+, \\S+ = \\d+, \\S+ = \\d");
    private static final Pattern SUMMARY = Pattern.compile("= (\\d{1,18})[^\\w=][^\\d=]*= (\\d{1,18})(?!\\w)");
    private static final Pattern ADDRESS =
            Pattern.compile("\\d+(?:\\.\\d+){3}|\\p{XDigit}*:\\p{XDigit}*:[\\p{XDigit}:]*\\p{XDigit}");
    /** The size of the pings, which tells a run's first line from the title of its summary. */
    private static final Pattern SIZE = Pattern.compile("(?<![\\w.:%-])\\d+(?![\\w.:])");
    /**
     * Matches an error sentence. Any non-ASCII ending is accepted, since the full stop of an East Asian code page is
     * not decoded.
     */
    private static final Pattern SENTENCE = Pattern.compile("[^#>].*\\.|.*[^\\p{ASCII}].?");

    private final Map<String, PingTraceBuilder> byHost = new LinkedHashMap<>();

    // The state of the run that is being read.
    private final List<LogLines.Line> lines = new ArrayList<>();
    private String host = "";
    private boolean hasStart;
    private boolean awaitsSummary;

    private WindowsPing() {}

    static boolean recognizes(String sample) {
        return SIGNATURE.matcher(sample).find();
    }

    /** Returns a trace for each host. */
    static List<Trace> read(String text) {
        WindowsPing ping = new WindowsPing();
        LogLines.forEach(text, ping::add);
        ping.endRun(null, 0);
        return PingTraceBuilder.toTraces(ping.byHost, "one line for each ping");
    }

    private void add(LogLines.Line line) {
        String text = line.shortText();
        Matcher summary = SUMMARY.matcher(text);
        Matcher address = ADDRESS.matcher(text);
        if (isReply(line)) {
            lines.add(line);
        } else if (text.endsWith(":") && !line.mayBeCut()) {
            boolean namesHost = address.find();
            awaitsSummary |= namesHost;
            if (namesHost && SIZE.matcher(text).find()) {
                endRun(null, 0);
                host = address.group();
                hasStart = true;
            }
        } else if (summary.find()) {
            if (awaitsSummary && !(line.mayBeCut() && summary.end() == text.length())) {
                endRun(
                        new PingTraceBuilder.Summary(
                                Long.parseLong(summary.group(1)), Long.parseLong(summary.group(2)), Double.NaN),
                        line.number());
            }
        } else if (!text.isEmpty() && !text.contains("=") && !text.contains("%")) {
            lines.add(line);
        }
    }

    private void endRun(PingTraceBuilder.@Nullable Summary summary, int summaryLine) {
        List<LogLines.Line> pings = pings();
        BitSet replies = new BitSet();
        IntStream.range(0, pings.size()).filter(i -> isReply(pings.get(i))).forEach(replies::set);
        if (summary != null) {
            // Windows counts a router's refusal as received, and a ping that Ctrl-C cuts short as sent.
            long refusals = pings.stream()
                    .filter(line ->
                            !isReply(line) && ADDRESS.matcher(line.text()).find())
                    .count();
            boolean lacksLines =
                    summary.sent() > pings.size() + 1 || summary.received() > replies.cardinality() + refusals;
            if (summary.received() < replies.cardinality()
                    || summary.sent() < pings.size()
                    || (lacksLines && (hasStart || pings.isEmpty()))) {
                throw summary.contradicts(
                        replies.cardinality() + " replies among " + pings.size() + " lines", summaryLine);
            }
        }
        if (!pings.isEmpty()) {
            PingTraceBuilder echoes = byHost.computeIfAbsent(host, unused -> new PingTraceBuilder(FormatHints.NONE));
            echoes.addInOrder(
                    replies, pings.stream().mapToDouble(LogLines.Line::seconds).toArray(), summary != null);
            if (summary == null || !hasStart) {
                checkUnconfirmed(pings, echoes);
            }
        }
        lines.clear();
        hasStart = false;
        awaitsSummary = false;
    }

    /**
     * The lines that stand for pings. If the run's start is missing, a sentence before the first reply counts only if
     * it recurs later.
     */
    private List<LogLines.Line> pings() {
        List<LogLines.Line> pings = new ArrayList<>();
        Set<String> later = lines.stream()
                .dropWhile(line -> !isReply(line))
                .map(LogLines.Line::text)
                .collect(Collectors.toSet());
        for (LogLines.Line line : lines) {
            if (isReply(line)
                    || (SENTENCE.matcher(line.text()).matches() && (hasStart || later.contains(line.text())))) {
                pings.add(line);
            }
        }
        return pings;
    }

    private void checkUnconfirmed(List<LogLines.Line> pings, PingTraceBuilder echoes) {
        for (LogLines.Line line : lines) {
            boolean isAmongPings = line.number() > pings.get(0).number()
                    && line.number() < pings.get(pings.size() - 1).number();
            boolean isRemark = line.text().startsWith("#") || Double.isFinite(CellParser.valueOf(line.text()));
            if (isAmongPings
                    && !isRemark
                    && !isReply(line)
                    && !SENTENCE.matcher(line.text()).matches()) {
                throw new InputException("line " + line.number() + ", '" + TextTraceReader.excerpt(line.text())
                        + "', is neither a reply nor a message about a lost ping. Correct it, or put # before it.");
            }
        }
        pings.stream()
                .filter(line -> !isReply(line))
                .map(line -> TextTraceReader.excerpt(line.text()))
                .distinct()
                .limit(5)
                .forEach(text ->
                        echoes.doubt("each line '" + text + "' was taken for a lost ping, and no summary confirms it"));
    }

    private static boolean isReply(LogLines.Line line) {
        return REPLY.matcher(line.text()).find();
    }
}

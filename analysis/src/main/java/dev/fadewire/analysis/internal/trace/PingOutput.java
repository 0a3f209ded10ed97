package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads what ping prints on Linux, macOS and BusyBox. Its words may be translated, so the patterns rely on numbers and
 * punctuation.
 */
final class PingOutput {
    private static final Pattern START = Pattern.compile("\\bPING6?(?:\\(.*--> | )([^\\s(]+).*");
    private static final Pattern NUMBERED = Pattern.compile("(?:\\bicmp_[sr]eq[= ]|\\bseq=)(\\d{1,9})\\b");
    private static final Pattern REPLY = Pattern.compile("\\b(?:ttl|hlim)=\\d|[=<]\\d[\\d.,]* ?ms");
    private static final Pattern SIGNATURE = Pattern.compile(
            "(?m)\\bPING6?\\b.*\\d\\)?:? \\d+\\D|\\bPING .*\\d\\(\\d+\\)|\\bicmp_[sr]eq[= ]\\d|: seq=\\d+ ttl=|^--- .* ping6? .*---|packets transmitted");
    /** Matches the summary line: the counts sent and received, followed by a percentage. */
    private static final Pattern SUMMARY = Pattern.compile(
            "(?<![\\d.:/-])(\\d{1,18})([^\\d,\uff0c]*[,\uff0c][^\\d,\uff0c]*)(\\d{1,18})(?=[^\\d%]*[,\uff0c].*%| (?:packets )?received)(?:.*%\\D*(\\d+) ?\\D+$)?");

    private final Map<String, PingTraceBuilder> byHost = new LinkedHashMap<>();
    private final FormatHints hints;

    // The state of the run that is being read.
    private final List<PingTraceBuilder.Echo> echoes = new ArrayList<>();
    private String host = "";
    private String replier = "";
    private boolean hasStart;
    private boolean countsFromZero;

    private PingOutput(FormatHints hints) {
        this.hints = hints;
    }

    static boolean recognizes(String sample) {
        return SIGNATURE.matcher(sample).find();
    }

    /** Returns a trace for each host. */
    static List<Trace> read(String text, FormatHints hints) {
        PingOutput ping = new PingOutput(hints);
        LogLines.forEach(text, ping::add);
        ping.endRun(null, 0);
        return PingTraceBuilder.toTraces(ping.byHost, "its sequence numbers");
    }

    private void add(LogLines.Line line) {
        String text = line.shortText();
        Matcher numbered = NUMBERED.matcher(text);
        if (numbered.find()) {
            addEcho(line, numbered);
            return;
        }
        Matcher start = START.matcher(text);
        Matcher summary = SUMMARY.matcher(text);
        if (start.find()) {
            endRun(null, 0);
            host = start.group(1);
            hasStart = true;
            countsFromZero = start.group().matches(".*\\): \\d+ .*|PING6.*|PING [^(]*: \\d+ .*");
        } else if (summary.find() && summary.group(2).length() + summary.start() > 2) {
            countsFromZero |= !hasStart && text.contains("packets received");
            double seconds = summary.group(4) == null || (line.mayBeCut() && !text.endsWith("ms"))
                    ? Double.NaN
                    : Double.parseDouble(summary.group(4)) / 1000;
            endRun(
                    new PingTraceBuilder.Summary(
                            Long.parseLong(summary.group(1)), Long.parseLong(summary.group(3)), seconds),
                    line.number());
        }
    }

    private void addEcho(LogLines.Line line, MatchResult numbered) {
        String rest = line.text().substring(numbered.end());
        boolean isReply = REPLY.matcher(rest).find();
        if (rest.contains("DUP") || (line.mayBeCut() && !isReply)) {
            return;
        }
        long number = Long.parseLong(numbered.group(1));
        countsFromZero |= echoes.isEmpty() && (number == 0 || line.text().startsWith(": seq", numbered.start() - 2));
        if (isReply) {
            checkReplier(line, numbered.start());
        }
        echoes.add(new PingTraceBuilder.Echo(number, isReply && !rest.contains("CHECKSUM"), line.seconds()));
    }

    /**
     * Refuses replies from several hosts in one run. The log's first line is exempt, since its start may be cut off.
     */
    private void checkReplier(LogLines.Line line, int end) {
        String before = line.text().substring(0, end).strip();
        String from = before.substring(before.lastIndexOf(' ') + 1).replaceAll("^\\(|[):,]+$", "");
        if (!replier.isEmpty() && !from.equals(replier)) {
            throw new InputException("line " + line.number() + " has a reply from " + from + " among those from "
                    + replier + ". Keep the lines of one host, as with grep.");
        }
        replier = line.number() == 1 ? "" : from;
    }

    private void endRun(PingTraceBuilder.@Nullable Summary summary, int line) {
        if (summary != null || !echoes.isEmpty()) {
            if (byHost.containsKey("") && !host.isEmpty()) {
                byHost.put(host, byHost.remove("")); // a run whose start is cut off
            }
            byHost.computeIfAbsent(host, unused -> new PingTraceBuilder(hints))
                    .addNumbered(echoes, countsFromZero ? 0 : 1, hasStart, summary, line);
        }
        echoes.clear();
        replier = "";
        hasStart = false;
    }
}

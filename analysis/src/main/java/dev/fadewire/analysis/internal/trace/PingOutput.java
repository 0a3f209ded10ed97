package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** What ping prints on Linux, macOS, BusyBox or Windows. */
final class PingOutput {
    private static final int FIRST_CHARS = 10_000;
    private static final int SEQUENCE_NUMBERS = 1 << 16;
    private static final Pattern SIGN =
            Pattern.compile("(?im)^\\W*(PING\\b.*\\bbytes|Pinging )|\\bicmp_seq[= ]\\d|bytes from .*seq=");
    private static final Pattern REPLY = Pattern.compile("seq=(\\d{1,9})\\b.*\\b(?:ttl|hlim)=");
    private static final Pattern WINDOWS_REPLY = Pattern.compile("TTL=\\d|^Reply from .*time[=<]");
    private static final Pattern WINDOWS_LOSS =
            Pattern.compile("^(Request timed out|Reply from|General failure|PING: transmit failed)");
    private static final Pattern STAMP = Pattern.compile("^\\[(\\d+\\.\\d+)]");
    private static final Pattern SENT = Pattern.compile("^(\\d{1,8}) packets transmitted(?:.*time (\\d+) ?ms)?");

    private final BitSet arrived = new BitSet();
    private final Numbering numbering = new Numbering(SEQUENCE_NUMBERS);
    private final SimpleRegression stamps = new SimpleRegression();
    private int frames;
    private double spacingNanos = Double.NaN;

    private PingOutput() {}

    static boolean isIn(String text) {
        return SIGN.matcher(text.substring(0, Math.min(FIRST_CHARS, text.length())))
                .find();
    }

    static Trace read(String text) {
        PingOutput ping = new PingOutput();
        // With its first line, the output shows the frames that were lost before the first reply.
        text.lines()
                .limit(5)
                .filter(line -> line.startsWith("PING"))
                .findFirst()
                .ifPresent(line -> ping.numbering.placeOf(line.matches(".*: \\d+ data bytes.*|PING6.*") ? 0 : 1));
        text.lines().map(String::strip).forEach(ping::addLine);
        return new Trace(
                ping.arrived,
                ping.frames,
                ping.stamps.getN() > 1 ? 1e9 * ping.stamps.getSlope() : ping.spacingNanos,
                "the output of ping");
    }

    private void addLine(String line) {
        Matcher reply = REPLY.matcher(line);
        Matcher sent = SENT.matcher(line);
        if (reply.find()) {
            int place = Math.max(0, numbering.placeOf(Long.parseLong(reply.group(1))));
            arrived.set(place);
            frames = Math.max(frames, place + 1);
            Matcher stamp = STAMP.matcher(line);
            if (stamp.find()) {
                stamps.addData(place, Double.parseDouble(stamp.group(1)));
            }
        } else if (sent.find()) {
            frames = Math.max(frames, Integer.parseInt(sent.group(1)));
            spacingNanos = sent.group(2) == null || frames < 2
                    ? spacingNanos
                    : 1e6 * Double.parseDouble(sent.group(2)) / (frames - 1);
        } else if (WINDOWS_REPLY.matcher(line).find()) {
            arrived.set(frames++);
        } else if (WINDOWS_LOSS.matcher(line).find()) {
            frames++;
        }
    }
}

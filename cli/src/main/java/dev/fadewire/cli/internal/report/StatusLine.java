package dev.fadewire.cli.internal.report;

import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.Counters;
import java.util.List;
import java.util.Locale;

/** Formats the live status line: goodput, loss and delay since the previous call. */
public final class StatusLine {
    private Counters forwardBefore = new Counters();
    private Counters reverseBefore = new Counters();
    private long nanosBefore;

    public String next(Report report) {
        Counters forward = report.total(List.of(Direction.FORWARD));
        Counters reverse = report.total(List.of(Direction.REVERSE));
        double nanos = (double) Math.max(1, report.durationNanos() - nanosBefore);
        String line = report.durationNanos() / 1_000_000_000 + "s  "
                + (report.links().isEmpty()
                        ? half("air", forwardBefore, forward, nanos)
                        : half("A>B", forwardBefore, forward, nanos) + " | "
                                + half("B>A", reverseBefore, reverse, nanos));
        forwardBefore = forward;
        reverseBefore = reverse;
        nanosBefore = report.durationNanos();
        return line;
    }

    private static String half(String label, Counters before, Counters now, double nanos) {
        return String.format(
                Locale.ROOT,
                "%s %.2f Mbit/s %.1f%% lost %.0f ms",
                label,
                8e3 * (double) (now.deliveredBytes() - before.deliveredBytes()) / nanos,
                100.0
                        * (double) (now.lost() - before.lost())
                        / (double) Math.max(1, now.received() - before.received()),
                (now.delaySumNanos() - before.delaySumNanos())
                        / 1e6
                        / (double) Math.max(1, now.delays() - before.delays()));
    }
}

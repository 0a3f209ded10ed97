package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Loss;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** A run's counters as a table for people. Rows that are zero and rarely anything else are left out. */
final class ReportText {
    private final StringBuilder text = new StringBuilder();
    private final List<Report.Traffic> columns;

    private ReportText(List<Report.Traffic> columns) {
        this.columns = columns;
    }

    static String of(Report report, List<Direction> directions) {
        ReportText table = new ReportText(directions.stream().map(report::of).toList());
        table.line("frames", directions.stream().map(Direction::key));
        table.row("received", true, traffic -> traffic.counters().received());
        table.row("delivered", true, traffic -> traffic.counters().delivered());
        table.row("  with bit errors", false, traffic -> traffic.counters().damaged());
        for (Loss reason : Loss.values()) {
            table.row(
                    reason.label(),
                    reason == Loss.CHANNEL,
                    traffic -> traffic.counters().lost(reason));
        }
        table.row("still inside", false, traffic -> traffic.counters().inside());
        table.row("dropped by the kernel before", false, Report.Traffic::droppedByKernel);
        table.notes(report);
        return table.text.toString();
    }

    private void row(String label, boolean always, ToLongFunction<Report.Traffic> count) {
        if (always || columns.stream().mapToLong(count).sum() != 0) {
            line(label, columns.stream().map(traffic -> cell(count.applyAsLong(traffic), traffic, label)));
        }
    }

    private static String cell(long count, Report.Traffic traffic, String label) {
        long received = traffic.counters().received();
        boolean hasShare = received != 0 && label.equals(Loss.CHANNEL.label());
        return hasShare
                ? String.format(Locale.ROOT, "(%.2f%%) %d", 100.0 * count / received, count)
                : Long.toString(count);
    }

    private void line(String label, Stream<String> cells) {
        text.append(String.format("%-30s", label));
        cells.forEach(cell -> text.append(String.format("%20s", cell)));
        text.append('\n');
    }

    private void notes(Report report) {
        Histogram lateness = report.lateness();
        if (lateness.getTotalCount() > 0) {
            text.append(String.format(
                    Locale.ROOT,
                    "frames left late by %.1f us (median), %.1f us (p99), %.1f us (most)\n",
                    lateness.getValueAtPercentile(50) / 1e3,
                    lateness.getValueAtPercentile(99) / 1e3,
                    lateness.getMaxValue() / 1e3));
        }
        report.captures().forEach((name, tally) -> {
            text.append("capture ")
                    .append(Terminal.printable(name))
                    .append(": ")
                    .append(tally.written())
                    .append(" frames");
            text.append(tally.dropped() == 0 ? "\n" : ", and " + tally.dropped() + " that it could not take\n");
        });
    }
}

package dev.fadewire.cli.internal.report;

import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** A run's counters as a table for people. Rows that are zero and rarely anything else are left out. */
public final class ReportText {
    private static final int MOST_STATIONS_LISTED = 20;

    private final StringBuilder text = new StringBuilder();
    private final List<Counters> columns;

    private ReportText(List<Counters> columns) {
        this.columns = columns;
    }

    /** The sums over all links. */
    public static String of(Report report, List<Direction> wanted) {
        List<Direction> directions = report.links().isEmpty() ? List.of(Direction.FORWARD) : wanted;
        ReportText table = new ReportText(directions.stream()
                .map(direction -> report.total(List.of(direction)))
                .toList());
        table.line(
                "frames",
                directions.stream().map(direction -> report.links().isEmpty() ? "all stations" : direction.key()));
        table.row("received", true, Counters::received);
        table.row("duplicated", false, Counters::duplicated);
        table.row("delivered", true, Counters::delivered);
        table.row("  with bit errors", false, Counters::damaged);
        table.row("  with ECN's mark", false, Counters::marked);
        table.row("  spared by the filter", false, Counters::spared);
        table.line(DropReason.CHANNEL.label(), table.columns.stream().map(ReportText::channelLoss));
        Stream.of(DropReason.values())
                .filter(reason -> reason != DropReason.CHANNEL)
                .forEach(table::losses);
        table.row("still inside", false, Counters::inside);
        if (report.droppedByKernel(directions) != 0) {
            table.line(
                    "dropped by the kernel before",
                    directions.stream().map(direction -> Long.toString(report.droppedByKernel(List.of(direction)))));
        }
        table.row("attempts on the air", false, Counters::attempts);
        table.row("  retries", false, Counters::retries);
        table.row("  collisions", false, Counters::collisions);
        table.stations(report);
        table.notes(report);
        return table.text.toString();
    }

    /** Every option in force, for each link. */
    public static String settings(Report report) {
        StringBuilder text = new StringBuilder();
        for (Report.OfLink link : report.links()) {
            text.append(Printable.of(link.name() + ": " + link.a().endpoint() + " <-> "
                            + link.b().endpoint()))
                    .append('\n');
            for (Setting<?> setting : (link.b().settings().has(Setting.TIMELINE) ? link.b() : link.a()).options()) {
                String forward = link.a().settings().text(setting);
                String reverse = link.b().settings().text(setting);
                String value = forward.equals(reverse) ? forward : "forward " + forward + "; reverse " + reverse;
                text.append(option(setting, value));
            }
        }
        for (Report.OfPort station : report.stations()) {
            text.append(Printable.of(station.name() + ": " + station.endpoint()))
                    .append('\n');
            station.options()
                    .forEach(setting ->
                            text.append(option(setting, station.settings().text(setting))));
        }
        return text.toString();
    }

    private static String option(Setting<?> setting, String value) {
        return String.format("  %-10s %s\n", setting.key(), Printable.of(value));
    }

    private void stations(Report report) {
        List<Report.OfPort> senders = report.stations().stream()
                .filter(station -> station.counters().received() > 0)
                .toList();
        if (!senders.isEmpty() && senders.size() <= MOST_STATIONS_LISTED) {
            text.append(String.format(
                    "\n%-20s%10s%10s%10s%10s%12s\n",
                    "station", "Mbit/s", "delivered", "lost", "retries", "collisions"));
            for (Report.OfPort station : senders) {
                Counters own = station.counters();
                text.append(String.format(
                        Locale.ROOT,
                        "%-20s%10.3f%10d%10d%10d%12d\n",
                        station.name(),
                        ReportJson.mbit(own, report),
                        own.delivered(),
                        own.lost(),
                        own.retries(),
                        own.collisions()));
            }
        }
    }

    private void losses(DropReason reason) {
        if (reason == DropReason.AQM) {
            row("dropped by CoDel", false, counters -> counters.lost(reason) - counters.droppedByPie());
            row("dropped by PIE", false, Counters::droppedByPie);
        } else {
            row(reason.label(), false, counters -> counters.lost(reason));
        }
    }

    private void row(String label, boolean always, ToLongFunction<Counters> count) {
        if (always || columns.stream().mapToLong(count).sum() != 0) {
            line(label, columns.stream().map(counters -> Long.toString(count.applyAsLong(counters))));
        }
    }

    private static String channelLoss(Counters counters) {
        long lost = counters.lost(DropReason.CHANNEL);
        long all = counters.received() + counters.duplicated();
        return all == 0 ? "0" : String.format(Locale.ROOT, "(%.2f%%) %d", 100.0 * lost / all, lost);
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
                    .append(Printable.of(name))
                    .append(": ")
                    .append(tally.written())
                    .append(" frames");
            text.append(tally.dropped() == 0 ? "\n" : ", and " + tally.dropped() + " that it could not take\n");
        });
    }
}

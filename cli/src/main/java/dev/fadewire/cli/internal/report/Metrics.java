package dev.fadewire.cli.internal.report;

import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** A run's counters in Prometheus's text format. */
public final class Metrics {
    private final StringBuilder text = new StringBuilder();
    private final Report report;

    private Metrics(Report report) {
        this.report = report;
    }

    public static String of(Report report) {
        Metrics metrics = new Metrics(report);
        metrics.counter("received_frames", "Frames that entered.", Counters::received);
        metrics.counter("duplicated_frames", "Copies that the link added.", Counters::duplicated);
        metrics.counter("delivered_frames", "Frames that left at the far end.", Counters::delivered);
        metrics.counter("delivered_bytes", "Bytes handed to the far end.", Counters::deliveredBytes);
        metrics.counter("attempts", "How often shared air was taken for a frame.", Counters::attempts);
        metrics.counter("retries", "Attempts after a frame's first.", Counters::retries);
        metrics.counter("collisions", "Attempts lost to another frame.", Counters::collisions);
        metrics.header("lost_frames_total", "counter", "Frames lost, by reason.");
        for (DropReason reason : DropReason.values()) {
            metrics.samples(
                    "lost_frames_total",
                    ",reason=\"" + reason.key() + "\"",
                    traffic -> traffic.counters().lost(reason));
        }
        metrics.header(
                "kernel_dropped_frames_total",
                "counter",
                "Frames that never entered, because the emulator fell behind.");
        metrics.samples("kernel_dropped_frames_total", "", Report.OfPort::droppedByKernel);
        metrics.header("inside_frames", "gauge", "Frames in the link now.");
        metrics.samples("inside_frames", "", traffic -> traffic.counters().inside());
        metrics.header("queued_frames", "gauge", "Frames that wait for the transmitter.");
        metrics.samples("queued_frames", "", traffic -> traffic.status().queued());
        metrics.header("delay_seconds", "summary", "The time that frames take through the link.");
        metrics.samples("delay_seconds_sum", "", traffic -> traffic.counters().delaySumNanos() / 1e9);
        metrics.samples("delay_seconds_count", "", traffic -> traffic.counters().delays());
        return metrics.text.toString();
    }

    private void counter(String name, String help, ToLongFunction<Counters> count) {
        header(name + "_total", "counter", help);
        samples(name + "_total", "", traffic -> count.applyAsLong(traffic.counters()));
    }

    private void header(String name, String type, String help) {
        text.append("# HELP fadewire_" + name + " " + help + "\n# TYPE fadewire_" + name + " " + type + "\n");
    }

    private void samples(String name, String moreLabels, Function<Report.OfPort, Number> value) {
        BiConsumer<String, Report.OfPort> sample = (labels, port) ->
                text.append("fadewire_" + name + "{" + labels + moreLabels + "} " + value.apply(port) + "\n");
        for (Report.OfLink link : report.links()) {
            String label =
                    link.name().replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
            Direction.BOTH.forEach(direction ->
                    sample.accept("link=\"" + label + "\",direction=\"" + direction.key() + "\"", link.of(direction)));
        }
        report.stations().forEach(station -> sample.accept("station=\"" + station.name() + "\"", station));
    }
}

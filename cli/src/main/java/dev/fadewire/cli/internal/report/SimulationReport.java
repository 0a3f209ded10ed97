package dev.fadewire.cli.internal.report;

import dev.fadewire.bridge.internal.driver.VirtualTime;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.options.text.Units;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** What {@code simulate} prints: the counters of any run, with goodput and delays. */
public record SimulationReport(Workload workload, VirtualTime.Result result) implements CommandResult {
    private static final Map<String, Double> PERCENTILES =
            new TreeMap<>(Map.of("p50", 50.0, "p90", 90.0, "p95", 95.0, "p99", 99.0, "p999", 99.9));

    /** Delivered payload, of all senders together. */
    private double goodputMbit() {
        return ReportJson.mbit(result.report().total(Direction.BOTH), result.report());
    }

    /** Empty if no frame was delivered. */
    private Map<String, Double> delaysMillis() {
        Histogram nanos = result.delays();
        Map<String, Double> millis = new LinkedHashMap<>();
        if (nanos.getTotalCount() > 0) {
            millis.put("mean", nanos.getMean() / 1e6);
            PERCENTILES.forEach(
                    (key, percentile) -> millis.put(key, (double) nanos.getValueAtPercentile(percentile) / 1e6));
            millis.put("max", (double) nanos.getMaxValue() / 1e6);
        }
        return millis;
    }

    @Override
    public String text() {
        boolean hasReverse = result.report().total(List.of(Direction.REVERSE)).received() > 0;
        String delays = delaysMillis().entrySet().stream()
                .map(delay -> String.format(Locale.ROOT, "%s %.3f", delay.getKey(), delay.getValue()))
                .collect(Collectors.joining(", "));
        return String.format(
                        Locale.ROOT,
                        "goodput %.3f Mbit/s over %s, with seed %d\n",
                        goodputMbit(),
                        Units.seconds(result.report().durationNanos()),
                        workload.seed())
                + (delays.isEmpty() ? "" : "delay in ms: " + delays + "\n")
                + "\n"
                + ReportText.of(result.report(), hasReverse ? Direction.BOTH : List.of(Direction.FORWARD));
    }

    @Override
    public Page page() {
        Page page = new Page("fadewire simulate", text());
        Map<Double, Double> goodput = new TreeMap<>();
        double seconds = (double) result.report().durationNanos()
                / 1e9
                / result.bytesOverTime().size();
        result.bytesOverTime().forEach(bytes -> goodput.put((goodput.size() + 1) * seconds, 8e-6 * bytes / seconds));
        page.chart("Goodput", "s", "Mbit/s", false).add("all senders", Page.Style.LINE, goodput);
        Map<Double, Double> tail = new TreeMap<>();
        result.delays()
                .percentiles(5)
                .forEach(step -> tail.put(
                        (double) step.getValueIteratedTo() / 1e6,
                        1
                                - (double) step.getTotalCountToThisValue()
                                        / (double) result.delays().getTotalCount()));
        page.chart("The tail of the delay", "delay in ms, more than", "share of the delivered frames", true)
                .add("delay", Page.Style.LINE, tail);
        return page;
    }

    @Override
    public void writeJson(OutputStream out) throws IOException {
        ReportJson.write(result.report(), Direction.BOTH, out, json -> {
            json.writeNumberField("seed", workload.seed());
            json.writeNumberField("goodput_mbit", goodputMbit());
            Json.field(json, "delay_ms", delaysMillis());
        });
    }
}

package dev.fadewire.cli.internal.report;

import dev.fadewire.bridge.internal.driver.Virtual;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.simulation.Workload;
import dev.fadewire.emulator.internal.text.Units;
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
public record SimulationReport(Workload workload, Virtual.Result result) {
    private static final Map<String, Double> PERCENTILES =
            new TreeMap<>(Map.of("p50", 50.0, "p90", 90.0, "p95", 95.0, "p99", 99.0, "p999", 99.9));

    /** Delivered payload, of all senders together. */
    public double goodputMbit() {
        return ReportJson.mbit(result.report().total(Direction.BOTH), result.report());
    }

    /** Empty if no frame was delivered. */
    public Map<String, Double> delaysMillis() {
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

    public void writeJson(OutputStream out) throws IOException {
        ReportJson.write(result.report(), Direction.BOTH, out, json -> {
            json.writeNumberField("seed", workload.seed());
            json.writeNumberField("goodput_mbit", goodputMbit());
            Json.field(json, "delay_ms", delaysMillis());
        });
    }
}

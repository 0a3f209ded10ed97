package dev.fadewire.cli.internal.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Loss;
import dev.fadewire.emulator.internal.link.Reading;
import dev.fadewire.emulator.internal.link.Setting;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** A run's counters as the JSON of {@code --summary}, which docs/command-line.md specifies. */
public final class ReportJson {
    private static final int VERSION = 1;

    private final JsonGenerator json;

    private ReportJson(JsonGenerator json) {
        this.json = json;
    }

    /** Leaves the stream open. */
    public static void write(Report report, List<Direction> directions, OutputStream out) throws IOException {
        try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
            json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
            new ReportJson(json).run(report, directions);
            json.writeRaw('\n');
        }
    }

    private void run(Report report, List<Direction> directions) throws IOException {
        json.writeStartObject();
        json.writeNumberField("version", VERSION);
        json.writeNumberField("duration_s", report.durationNanos() / 1e9);
        counters(report.total(directions), report.droppedByKernel(directions));
        lateness(report.lateness());
        json.writeArrayFieldStart("links");
        for (Report.OfLink link : report.links()) {
            link(link, directions);
        }
        json.writeEndArray();
        json.writeArrayFieldStart("captures");
        for (Map.Entry<String, Capture.Tally> capture : report.captures().entrySet()) {
            json.writeStartObject();
            json.writeStringField("name", capture.getKey());
            json.writeNumberField("written", capture.getValue().written());
            json.writeNumberField("dropped", capture.getValue().dropped());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void link(Report.OfLink link, List<Direction> directions) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", link.name());
        json.writeStringField("a", link.a());
        json.writeStringField("b", link.b());
        for (Direction direction : directions) {
            json.writeObjectFieldStart(direction.key());
            json.writeObjectFieldStart("options");
            for (Setting<?> setting : Setting.ALL) {
                json.writeStringField(
                        setting.key(), link.of(direction).reading().settings().text(setting));
            }
            json.writeEndObject();
            counters(link.of(direction).counters(), link.of(direction).droppedByKernel());
            gauges(link.of(direction).reading());
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private void gauges(Reading reading) throws IOException {
        json.writeNumberField("delay_sum_s", reading.counters().delaySumNanos() / 1e9);
        json.writeNumberField("delay_count", reading.counters().delays());
        json.writeNumberField("queued", reading.queued());
        json.writeStringField("channel_state", reading.channelState());
        json.writeNumberField("loss_probability", reading.lossProbability());
        if (!Double.isNaN(reading.snrDb())) {
            json.writeNumberField("snr_db", reading.snrDb());
        }
    }

    private void counters(Counters counters, long droppedByKernel) throws IOException {
        json.writeNumberField("received", counters.received());
        json.writeNumberField("duplicated", counters.duplicated());
        json.writeNumberField("delivered", counters.delivered());
        json.writeNumberField("delivered_bytes", counters.deliveredBytes());
        json.writeNumberField("damaged", counters.damaged());
        json.writeNumberField("marked", counters.marked());
        json.writeNumberField("spared", counters.spared());
        json.writeObjectFieldStart("lost");
        for (Loss reason : Loss.values()) {
            json.writeNumberField(reason.key(), counters.lost(reason));
        }
        json.writeEndObject();
        json.writeNumberField("inside", counters.inside());
        json.writeNumberField("kernel_dropped", droppedByKernel);
    }

    private void lateness(Histogram nanos) throws IOException {
        if (nanos.getTotalCount() > 0) {
            json.writeObjectFieldStart("lateness_us");
            json.writeNumberField("p50", nanos.getValueAtPercentile(50) / 1e3);
            json.writeNumberField("p99", nanos.getValueAtPercentile(99) / 1e3);
            json.writeNumberField("max", nanos.getMaxValue() / 1e3);
            json.writeEndObject();
        }
    }
}

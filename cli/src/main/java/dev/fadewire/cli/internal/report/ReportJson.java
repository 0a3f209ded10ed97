package dev.fadewire.cli.internal.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.emulator.internal.channel.FadeSnapshot;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.engine.PortStatus;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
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
        write(report, directions, out, json -> {});
    }

    /** With more fields after the version. */
    static void write(Report report, List<Direction> directions, OutputStream out, Json.Fields more)
            throws IOException {
        Json.write(out, json -> {
            json.writeNumberField("version", VERSION);
            more.writeTo(json);
            new ReportJson(json).run(report, directions);
        });
    }

    /** The mean rate at which bytes were delivered. */
    static double mbit(Counters counters, Report report) {
        return 8e3 * (double) counters.deliveredBytes() / (double) Math.max(1, report.durationNanos());
    }

    private void run(Report report, List<Direction> directions) throws IOException {
        json.writeNumberField("duration_s", report.durationNanos() / 1e9);
        counters(report.total(directions), report.droppedByKernel(directions));
        lateness(report.lateness());
        json.writeArrayFieldStart("links");
        for (Report.OfLink link : report.links()) {
            link(link, directions);
        }
        json.writeEndArray();
        json.writeArrayFieldStart("stations");
        for (Report.OfPort station :
                directions.contains(Direction.FORWARD) ? report.stations() : List.<Report.OfPort>of()) {
            json.writeStartObject();

            json.writeStringField("endpoint", station.endpoint());
            port(station);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("captures");
        for (Map.Entry<String, Capture.Totals> capture : report.captures().entrySet()) {
            json.writeStartObject();
            json.writeStringField("name", capture.getKey());
            json.writeNumberField("written", capture.getValue().written());
            json.writeNumberField("dropped", capture.getValue().dropped());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void link(Report.OfLink link, List<Direction> directions) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", link.name());
        json.writeStringField("a", link.a().endpoint());
        json.writeStringField("b", link.b().endpoint());
        for (Direction direction : directions) {
            json.writeObjectFieldStart(direction.key());
            port(link.of(direction));
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private void port(Report.OfPort port) throws IOException {
        json.writeStringField("name", port.name());
        json.writeObjectFieldStart("options");
        for (Setting<?> setting : port.options()) {
            json.writeStringField(setting.key(), port.settings().text(setting));
        }
        json.writeEndObject();
        counters(port.counters(), port.droppedByKernel());
        gauges(port.status());
        PortStatus.OfStation station = port.status().station();
        if (station != null) {
            Json.field(
                    json,
                    "position",
                    List.of(
                            station.position().x(),
                            station.position().y(),
                            station.position().z()));
            json.writeNumberField("rate_mbit", station.mbit());
            Json.field(json, "heard_dbm", station.receiversDbm());
        }
    }

    private void gauges(PortStatus status) throws IOException {
        json.writeNumberField("delay_sum_s", status.counters().delaySumNanos() / 1e9);
        json.writeNumberField("delay_count", status.counters().delays());
        json.writeNumberField("queued", status.queued());
        json.writeStringField("channel_state", status.channelState());
        json.writeNumberField("loss_probability", status.lossProbability());
        FadeSnapshot fade = status.fade();
        if (fade != null) {
            json.writeNumberField("fade_db", fade.gainDb(0));
        }
        if (!Double.isNaN(status.snrDb())) {
            json.writeNumberField("snr_db", status.snrDb());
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
        for (DropReason reason : DropReason.values()) {
            json.writeNumberField(reason.key(), counters.lost(reason));
        }
        json.writeEndObject();
        json.writeNumberField("attempts", counters.attempts());
        json.writeNumberField("retries", counters.retries());
        json.writeNumberField("collisions", counters.collisions());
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

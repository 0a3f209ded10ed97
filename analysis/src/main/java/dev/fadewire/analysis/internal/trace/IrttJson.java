package dev.fadewire.analysis.internal.trace;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the JSON that {@code irtt client -o} writes, or several such files joined together. */
final class IrttJson {
    private final PingTraceBuilder echoes = new PingTraceBuilder(FormatHints.NONE);
    private final List<PingTraceBuilder.Echo> trips = new ArrayList<>();
    private long sent = -1;
    private long received;
    private double intervalSeconds = Double.NaN;
    private long number = -1;
    private String lost = "";

    private IrttJson() {}

    static boolean recognizes(String sample) {
        return sample.stripLeading().startsWith("{");
    }

    static Trace read(String text) {
        IrttJson irtt = new IrttJson();
        try (JsonParser json = new JsonFactory().createParser(text)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token.isScalarValue()) {
                    irtt.add(json);
                } else if (json.getParsingContext().inRoot()) {
                    irtt.endRun(json.currentLocation().getLineNr());
                }
            }
        } catch (JsonProcessingException e) {
            throw new InputException("its JSON is cut off or broken"
                    + (e.getLocation() == null
                            ? ""
                            : " in line " + e.getLocation().getLineNr()) + ". Give the whole file of irtt client -o.");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return irtt.echoes.toTrace("the JSON of irtt", "'lost' of its round trips");
    }

    private void add(JsonParser json) throws IOException {
        JsonStreamContext context = json.getParsingContext();
        switch (String.valueOf(context.getCurrentName())) {
            case "packets_sent" -> sent = json.getValueAsLong(-1);
            case "packets_received" -> received = json.getValueAsLong(-1);
            case "interval" ->
                intervalSeconds = context.pathAsPointer().toString().equals("/config/params/interval")
                        ? json.getValueAsDouble() / 1e9
                        : intervalSeconds;
            case "seqno" -> number = json.getValueAsLong();
            case "lost" -> {
                if (!json.getText().matches("false|true(_up|_down)?")) {
                    throw new InputException("'lost' in line "
                            + json.currentLocation().getLineNr() + " is neither true nor false. Correct it.");
                }
                lost = json.getText();
            }
            default -> {}
        }
        if (number >= 0 && !lost.isEmpty()) {
            trips.add(new PingTraceBuilder.Echo(number, lost.equals("false"), Double.NaN));
            number = -1;
            lost = "";
        }
    }

    private void endRun(int line) {
        if (trips.isEmpty()) {
            throw new InputException("this JSON has no round trips. Give the file of irtt client -o, or a CSV.");
        }
        echoes.addNumbered(
                trips,
                0,
                sent >= 0,
                sent < 0 ? null : new PingTraceBuilder.Summary(sent, received, intervalSeconds * (double) (sent - 1)),
                line);
        trips.clear();
        sent = -1;
    }
}

package dev.fadewire.cli.internal.inspect;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.fadewire.cli.internal.report.Json;
import dev.fadewire.serializers.capture.CapturedFrame;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Map;

/** A JSON object on each line. */
public final class JsonLines implements FrameLines {
    private final JsonGenerator json;

    public JsonLines(OutputStream out) throws IOException {
        json = new JsonFactory()
                .createGenerator(out)
                .enable(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN)
                .disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM)
                .setHighestNonEscapedChar(0x7e)
                .setRootValueSeparator(null);
    }

    @Override
    public void print(long number, CapturedFrame frame, FrameFields fields) throws IOException {
        json.writeStartObject();
        json.writeNumberField("frame", number);
        json.writeNumberField("time", BigDecimal.valueOf(frame.timeNanos(), 9));
        json.writeNumberField("link_type", frame.linkType());
        json.writeNumberField("length", frame.originalLength());
        json.writeNumberField("captured", frame.data().remaining());
        for (Map.Entry<String, Object> field : fields.all().entrySet()) {
            Json.field(json, field.getKey(), field.getValue());
        }
        if (!frame.comments().isEmpty()) {
            Json.field(json, "comments", frame.comments());
        }
        json.writeEndObject();
        json.writeRaw('\n');
        json.flush();
    }
}

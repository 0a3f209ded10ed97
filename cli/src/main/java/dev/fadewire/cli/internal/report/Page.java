package dev.fadewire.cli.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One self-contained HTML page of text and plots. All text goes in as JSON data, so it is never parsed as HTML. */
public final class Page {
    private static final Pattern SLOT = Pattern.compile("/\\*\\{([\\w.]+)}\\*/");

    /** How a series is drawn. */
    public enum Style {
        LINE,
        POINTS,
        /** A thin line, for the edge of an error band. */
        BOUND
    }

    /** One plot. Series need not share their x values. */
    public static final class Chart {
        private final List<Map<String, Object>> series = new ArrayList<>();

        public Chart add(String label, Style style, Map<? extends Number, Double> yByX) {
            series.add(Json.object(
                    "label",
                    label,
                    "style",
                    style.name(),
                    "x",
                    List.copyOf(yByX.keySet()),
                    "y",
                    List.copyOf(yByX.values())));
            return this;
        }
    }

    private final String title;
    private final String printedText;
    private final List<Map<String, Object>> charts = new ArrayList<>();

    /** {@code printedText} is the command's standard output, which the page repeats. */
    public Page(String title, String printedText) {
        this.title = title;
        this.printedText = printedText;
    }

    public Chart chart(String chartTitle, String xLabel, String yLabel, boolean isLogarithmic) {
        Chart chart = new Chart();
        charts.add(Json.object(
                "title",
                chartTitle,
                "xLabel",
                xLabel,
                "yLabel",
                yLabel,
                "isLog",
                isLogarithmic,
                "series",
                chart.series));
        return chart;
    }

    public void writeTo(OutputStream out) throws IOException {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        Json.write(
                data, json -> Json.fields(json, Json.object("title", title, "facts", printedText, "charts", charts)));
        // Escaping the angle bracket keeps user text from closing the script element.
        String safeData = data.toString(UTF_8).replace("<", "\\u003c");
        out.write(SLOT.matcher(Assets.text("report.template"))
                .replaceAll(slot ->
                        Matcher.quoteReplacement(slot.group(1).equals("data") ? safeData : Assets.text(slot.group(1))))
                .getBytes(UTF_8));
    }
}

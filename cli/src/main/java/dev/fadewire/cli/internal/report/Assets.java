package dev.fadewire.cli.internal.report;

import dev.fadewire.emulator.internal.options.text.TextFile;
import java.util.Map;

/** The files of the dashboard and the reports, from the jars. */
public final class Assets {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> FOREIGN =
            Map.of("uplot.js", UPLOT + "uPlot.iife.min.js", "uplot.css", UPLOT + "uPlot.min.css");

    private Assets() {}

    public static String text(String name) {
        return TextFile.bundled(Assets.class, FOREIGN.getOrDefault(name, "/dashboard/" + name));
    }
}

package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.TextFile;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Tells the kinds of text trace apart. */
public final class TextTraceReader {
    private static final int MOST_BYTES = 512 << 20;
    private static final int SAMPLE_CHARS = 20_000;
    private static final int EXCERPT_CHARS = 40;

    private TextTraceReader() {}

    /** Its flows, the busiest first. Errors start with the name, and the line where there is one. */
    public static List<Trace> read(Path file, String name, FormatHints hints) {
        String text =
                TextFile.text(file, MOST_BYTES).replaceAll("\\e\\[[\\d;]*[mK]", ""); // without a terminal's colours
        List<Trace> traces;
        try {
            traces = readLog(text, hints).orElse(null);
        } catch (InputException e) {
            throw e.at(name);
        }
        if (traces == null) {
            traces = new TableParser(name, text).toTraces(hints);
        } else if (traces.isEmpty()) {
            throw new InputException(name + ": no ping in it has ended. Give a longer log.");
        }
        return traces.stream()
                .sorted(Comparator.comparingInt(trace -> -trace.arrived().cardinality()))
                .toList();
    }

    static String excerpt(String text) {
        return text.substring(0, Math.min(EXCERPT_CHARS, text.length()));
    }

    /** Columns that the user names make it a table. A table may tell in a comment how it was made. */
    private static Optional<List<Trace>> readLog(String text, FormatHints hints) {
        if (!hints.columns().isEmpty()) {
            return Optional.empty();
        }
        String sample = text.length() < 2 * SAMPLE_CHARS
                ? text
                : text.substring(0, SAMPLE_CHARS) + "\n" + text.substring(text.length() - SAMPLE_CHARS);
        sample = sample.lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(0, Math.min(line.length(), LogLines.LONGEST_CHARS)))
                .collect(Collectors.joining("\n"));

        if (IrttJson.isIn(sample)) {
            return Optional.of(List.of(IrttJson.read(text)));
        }
        if (WiresharkPings.isIn(sample)) {
            return Optional.of(WiresharkPings.read(text, hints));
        }
        if (FpingOutput.isIn(sample)) {
            return Optional.of(FpingOutput.read(text, hints));
        }
        if (PingOutput.isIn(sample)) {
            return Optional.of(PingOutput.read(text, hints));
        }
        return WindowsPing.isIn(sample) ? Optional.of(WindowsPing.read(text)) : Optional.empty();
    }
}

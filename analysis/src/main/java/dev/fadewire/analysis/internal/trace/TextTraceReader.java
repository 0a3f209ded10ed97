package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.TextFile;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Detects the format of a text trace, and passes it to the reader for that format. */
public final class TextTraceReader {
    private static final int MOST_BYTES = 512 << 20;
    private static final int SAMPLE_CHARS = 20_000;
    private static final int EXCERPT_CHARS = 40;

    private TextTraceReader() {}

    /**
     * Returns a trace for each flow, starting with the one in which most frames arrived. Errors start with
     * {@code name}, and with the line number if there is one.
     */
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
            throw new InputException(name + ": it has no ping that was answered or timed out. Give a longer log.");
        }
        return traces.stream()
                .sorted(Comparator.comparingInt(trace -> -trace.arrived().cardinality()))
                .toList();
    }

    static String excerpt(String text) {
        return text.substring(0, Math.min(EXCERPT_CHARS, text.length()));
    }

    /**
     * Reads the text as a ping tool's log, or returns nothing for a table. A file whose columns the user names is
     * always a table. Comments are ignored, because those of a table may quote the ping command that made it.
     */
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

        if (IrttJson.recognizes(sample)) {
            return Optional.of(List.of(IrttJson.read(text)));
        }
        if (WiresharkPings.recognizes(sample)) {
            return Optional.of(WiresharkPings.read(text, hints));
        }
        if (FpingOutput.recognizes(sample)) {
            return Optional.of(FpingOutput.read(text, hints));
        }
        if (PingOutput.recognizes(sample)) {
            return Optional.of(PingOutput.read(text, hints));
        }
        return WindowsPing.recognizes(sample) ? Optional.of(WindowsPing.read(text)) : Optional.empty();
    }
}

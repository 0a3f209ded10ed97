package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.TextFile;
import java.nio.file.Path;

/** Tells the kinds of text trace apart. */
public final class TextTrace {
    private static final int MOST_BYTES = 512 << 20;

    private TextTrace() {}

    /** Errors start with the name, and the line where there is one. */
    public static Trace read(Path file, String name) {
        String text = TextFile.text(file, MOST_BYTES);
        if (PingOutput.isIn(text)) {
            return PingOutput.read(text.replaceAll("\\e\\[[\\d;]*m", "")); // without a terminal's colours
        }
        Table table = new Table(name);
        text.lines().forEach(table::addLine);
        try {
            return table.toTrace();
        } catch (InputException e) {
            throw e.at(name);
        }
    }
}

package dev.fadewire.cli.internal.report;

import java.io.IOException;
import java.io.OutputStream;

/** A command's result, as text, as JSON and as an HTML page. */
public interface CommandResult {
    String text();

    void writeJson(OutputStream out) throws IOException;

    Page page();
}

package dev.fadewire.cli.internal.report;

import java.io.IOException;
import java.io.OutputStream;

/** What a command has found, in its three forms. */
public interface CommandResult {
    String text();

    void writeJson(OutputStream out) throws IOException;

    Page page();
}

package dev.fadewire.cli;

import dev.fadewire.cli.internal.report.Page;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --report}. */
final class PageFlag {
    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes one self-contained page of plots.")
    private @Nullable String file;

    void claim(Outputs outputs) {
        if (file != null) {
            outputs.claimForLater("--report", file);
        }
    }

    void write(Supplier<Page> page) throws IOException {
        if (file != null) {
            Outputs.writeWhole(file, page.get()::writeTo);
        }
    }
}

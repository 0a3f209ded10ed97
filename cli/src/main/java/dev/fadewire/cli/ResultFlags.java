package dev.fadewire.cli;

import dev.fadewire.cli.internal.report.CommandResult;
import java.io.IOException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command gives its findings. */
final class ResultFlags {
    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Mixin
    private PageFlag page = new PageFlag();

    /** Before the work, so that none is lost. */
    void claim(Outputs outputs) {
        if (json) {
            outputs.leaveStandardOutputTo("--json");
        }
        page.claim(outputs);
    }

    void give(CommandResult findings, Outputs outputs) throws IOException {
        if (json) {
            findings.writeJson(System.out);
        } else {
            outputs.results().print(findings.text());
        }
        page.write(findings::page);
    }
}

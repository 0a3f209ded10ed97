package dev.fadewire.cli;

import dev.fadewire.cli.internal.report.CommandResult;
import java.io.IOException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags {@code --json} and {@code --report}, which choose the form of a command's result. */
final class ResultFlags {
    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Mixin
    private PageFlag page = new PageFlag();

    /** Reserves the outputs. Call it before the computation, so that a bad file name does not waste a long run. */
    void claim(Outputs outputs) {
        if (json) {
            outputs.leaveStandardOutputTo("--json");
        }
        page.claim(outputs);
    }

    void give(CommandResult result, Outputs outputs) throws IOException {
        if (json) {
            result.writeJson(System.out);
        } else {
            outputs.results().print(result.text());
        }
        page.write(result::page);
    }
}

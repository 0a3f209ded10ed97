package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Shell;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The linters that are no Maven plugins. */
class LintIT {
    @Test
    void shellScriptsPassShellcheck() {
        Needs.program("shellcheck");
        List<String> scripts = Shell.run(
                        Shell.words("grep -rlIE --exclude-dir=target --exclude-dir=.git --exclude-dir=node_modules"),
                        "^#!/.*\\b(ba)?sh$|^# shellcheck shell=",
                        Shell.ROOT)
                .ok()
                .lines()
                .toList();

        assertThat(scripts).contains(Shell.LAUNCHER);
        Shell.run("shellcheck", "--external-sources", "--source-path=SCRIPTDIR", scripts)
                .ok();
    }

    @Test
    void theDashboardPassesPrettierEslintAndTheTypeChecker() {
        Needs.require(
                Files.isDirectory(Shell.ROOT.resolve("cli/node_modules")),
                "the dashboard's checkers are not installed; scripts/test installs them");

        Shell.run("npm", "--prefix", Shell.ROOT.resolve("cli"), "run", "check").ok();
    }

    @Test
    void cppIsFormatted() {
        Needs.program("clang-format");
        List<String> sources = Shell.run(
                        "find",
                        Shell.ROOT,
                        Shell.words(
                                "( -name target -o -name node_modules ) -prune -o -type f ( -name *.c -o -name *.cc -o -name *.h ) -print"))
                .ok()
                .lines()
                .toList();

        assertThat(sources).isNotEmpty();
        Shell.run("clang-format", "--dry-run", "-Werror", sources).ok();
    }
}

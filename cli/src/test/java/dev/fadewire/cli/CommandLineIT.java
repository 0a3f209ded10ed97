package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineIT {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "lnik | Did you mean 'link'?",
                "link udp:0 | missing required parameter: 'B'",
                "link udp:0 udp:0 --dealy 1ms | Did you mean '--delay'?",
                "link udp:0 udp:0 --delay 20 | --delay: '20' has no unit",
                "link udp:0 udp:0 --reverse-channel loss:p=2 | --reverse-channel: p: '2' is out of range",
                "link udp:0 udp:0 --channel fog | unknown model 'fog'",
                "link udp:0 udp:0 --capture /nowhere/air | cannot write /nowhere/air",
                "link udp:0 udp:0 --summary /nowhere/s.json | cannot write /nowhere/s.json",
                "link udp:0 udp:0 --capture tcp:localhost | is no address",
                "link sim:0 udp:0 --clock lockstep | cannot keep in lockstep",
                "link sim:0.0.0.0:0 udp:0 | needs a token",
                "link sim:0,station=x sim:0,station=x | station 'x' already",
                "link udp:0 tin:a | unknown endpoint 'tin'",
                "link udp:0 udp:70000 | out of range",
                "link udp:0 tap:a,address=10.0.0.1 | as in 10.0.0.1/24",
                "link udp:0 tap:a-name-that-is-too-long | 1 to 15 characters",
                "replay /nowhere/in /dev/null | cannot read /nowhere/in",
                "replay /dev/null /nowhere/out | it is empty",
                "replay a b --reverse-delay 1ms | every frame forward",
                "curve --channel loss:p=1% --snr 0:9:1 | does not depend on an SNR",
                "curve --channel dot11g --snr 9:0:1 | FROM:TO:STEP"
            })
    void refusesBadInputInOneLine(String arguments, String phrase) {
        Shell.fadewire(Shell.words(arguments)).assertRefused(phrase);
    }

    @Test
    void keepsControlCharactersOutOfMessages() {
        Shell.fadewire("link", "udp:0", "udp:0", "--delay", "1\n\033[2J").assertRefused("1\\x0a\\x1b[2J");
    }

    @Test
    void failsWhenItsResultCannotBeWritten() {
        Shell.Result full =
                Shell.run("sh", "-c", "\"$0\" curve --channel dot11g --snr 1:2:1 >/dev/full", Shell.LAUNCHER);

        assertThat(full.status()).isOne();
        assertThat(full.err()).hasLineCount(1).contains("no space left");
    }

    @Test
    void curvePrintsCsv() {
        assertThat(Shell.fadewire(Shell.words("curve --channel dot11g:rate=6 --snr -2.2:-1.9:0.1 --bytes 1000"))
                        .ok()
                        .lines())
                .hasSize(5)
                .startsWith("snr_db,ber,per")
                .contains("-2,6.04756134e-06,0.0472289419");
    }

    @Test
    void theLauncherWorksThroughLinksFromAnyDirectory() throws IOException {
        Files.createSymbolicLink(directory.resolve("first link"), Path.of(Shell.LAUNCHER));
        Files.createSymbolicLink(directory.resolve("fw"), Path.of("first link"));

        assertThat(Shell.run("env", "-C", directory, "./fw", "--version").ok())
                .matches("fadewire \\d+\\.\\d+\\.\\d+\\n");
        Files.delete(directory.resolve("fw"));
        Files.delete(directory.resolve("first link"));
    }

    @Test
    void theLauncherBuildsAFreshCloneAndRebuildsAfterAChange() throws IOException {
        Path clone = Files.createDirectory(directory.resolve("a clone"));
        Shell.run(
                        "sh",
                        "-c",
                        "tar -C \"$0\" --exclude=target --exclude=.git --exclude=node_modules -c . | tar -C \"$1\" -x",
                        Shell.ROOT,
                        clone)
                .ok();
        Path launcher = clone.resolve("fadewire");
        Path main = clone.resolve("cli/src/main/java/dev/fadewire/cli/Main.java");

        Shell.Result first = Shell.run(launcher, "--help");
        Shell.Result second = Shell.run(launcher, "--help");
        Files.writeString(main, Files.readString(main).replace("Start with", "Begin with"));

        assertThat(first.err()).contains("building");
        assertThat(first.ok()).isEqualTo(second.ok()).contains("Start with");
        assertThat(second.err()).isEmpty();
        assertThat(Shell.run(launcher, "--help").ok()).contains("Begin with");
    }
}

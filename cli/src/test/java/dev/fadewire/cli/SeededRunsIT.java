package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A seed keeps giving the same result. Each line of seeded-runs/runs.txt is a name and a command, and NAME.out has what that
 * command prints, with the digest of its capture. Between them they use every model and every setting of the DCF.
 */
class SeededRunsIT {
    private static final Path FILES = Shell.ROOT.resolve("cli/src/test/resources/seeded-runs");

    @TempDir
    Path directory;

    static Stream<Arguments> runs() throws IOException {
        return Files.readAllLines(FILES.resolve("runs.txt")).stream()
                .map(line -> line.split(" +", 2))
                .map(nameAndCommand -> Arguments.of(nameAndCommand[0], nameAndCommand[1]));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("runs")
    void givesTheSameBytes(String name, String command) throws IOException, NoSuchAlgorithmException {
        Path capture = directory.resolve("air.pcapng");
        List<String> words = Shell.words(command).stream()
                .map(word -> word.replace("OUT", capture.toString()))
                .toList();

        String printed = Shell.run("env", "-C", FILES, Shell.LAUNCHER, words)
                .ok()
                .replace(capture.toString(), "OUT")
                .replaceAll(" in [0-9.]+ s,", " in ... s,");
        if (Files.exists(capture)) {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(capture));
            printed += "sha256 " + HexFormat.of().formatHex(digest) + "\n";
        }

        assertThat(printed).isEqualTo(Files.readString(FILES.resolve(name + ".out")));
    }
}

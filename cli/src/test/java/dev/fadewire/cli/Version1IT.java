package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The promises to users, against version 1 of the formats: its files still open, its seeds give the same frames, and its JSON
 * keeps every key. The results here and in src/test/resources/version-1 were written by commit 4c506fd, and must never change.
 */
class Version1IT {
    private static final Path FILES = Shell.ROOT.resolve("cli/src/test/resources/version-1");

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({
        "links, 508961cfe363ec08a5c0f50c66898c886b4704506a88118d056008861da6b06f",
        "air, 9e1be60c0a7bcca3c97429acec8f71fe68aaa4e6ffdc01a97ca822592af1e936"
    })
    void aScenarioGivesTheSameAirAndCounters(String name, String airDigest) throws Exception {
        String results = simulate(name).replace(FILES + "/", "");

        assertThat(digest("air.pcapng")).isEqualTo(airDigest);
        assertHolds(new ObjectMapper().readTree(results), Frames.json(FILES.resolve(name + ".json")), name);
    }

    @Test
    void aReplayGivesTheSameFrames() throws Exception {
        simulate("air");
        Shell.fadewire(
                        "replay",
                        directory.resolve("air.pcapng"),
                        directory.resolve("out.pcapng"),
                        "--profile",
                        FILES.resolve("profile.yaml"),
                        Shell.words("--seed 7 --channel dot11g:snr=15dB --damaged deliver"))
                .ok();

        assertThat(digest("out.pcapng")).isEqualTo("544b0dd9a38f7dfa5b2546796d7cd459d36285c57944923faab261ed46ac77f0");
    }

    private String simulate(String name) {
        return Shell.run(
                        "env",
                        "-C",
                        directory,
                        Shell.LAUNCHER,
                        "simulate",
                        FILES.resolve(name + ".yaml"),
                        Shell.words("--json --capture air.pcapng"))
                .ok();
    }

    private String digest(String file) throws IOException, NoSuchAlgorithmException {
        return HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(directory.resolve(file))));
    }

    /** An object may have gained keys. */
    private static void assertHolds(JsonNode now, JsonNode then, String path) {
        if (then.isObject()) {
            then.properties()
                    .forEach(key -> assertHolds(now.path(key.getKey()), key.getValue(), path + "/" + key.getKey()));
        } else if (then.isArray()) {
            assertThat(now).as(path).hasSize(then.size());
            IntStream.range(0, then.size()).forEach(i -> assertHolds(now.get(i), then.get(i), path + "/" + i));
        } else {
            assertThat(now.isNumber() ? (Object) now.asDouble() : now)
                    .as(path)
                    .isEqualTo(then.isNumber() ? (Object) then.asDouble() : then);
        }
    }
}

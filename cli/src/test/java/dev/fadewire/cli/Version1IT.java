package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The promises to users, against version 1 of the formats: its files still open, its seeds give the same frames, and its JSON
 * keeps every key. The results here and in src/test/resources/version-1 were written by commit 4c506fd, and must never change.
 */
class Version1IT {
    private static final Path FILES = Shell.ROOT.resolve("cli/src/test/resources/version-1");

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"links", "air"})
    void aScenarioGivesTheSameCounters(String name) throws Exception {
        String results = simulate(name).replace(FILES + "/", "");

        assertHolds(new ObjectMapper().readTree(results), Frames.json(FILES.resolve(name + ".json")), name);
    }

    @Test
    void aScenarioGivesTheSameAir() throws Exception {
        simulate("links");
        assertThat(digest(Files.readAllBytes(directory.resolve("air.pcapng"))))
                .isEqualTo("508961cfe363ec08a5c0f50c66898c886b4704506a88118d056008861da6b06f");

        simulate("air");
        assertThat(digestWithoutBroadcasts("air.pcapng"))
                .isEqualTo("ca0553467cac09e7552234760510303b1303d3e6c1695df7112589d4b86a1818");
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

        assertThat(digestWithoutBroadcasts("out.pcapng"))
                .isEqualTo("b725474a98c6ee4a7baf68204fc0033096f2874a78b9cd42b44549887fa7b920");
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

    /** Version 1 showed a collided broadcast as intact, which was wrong. */
    private String digestWithoutBroadcasts(String file) throws NoSuchAlgorithmException {
        return digest(Tshark.fields(
                        directory.resolve(file),
                        "!(wlan.ra == ff:ff:ff:ff:ff:ff)",
                        "frame.time_epoch",
                        "frame.comment",
                        "frame.md5_hash")
                .stream()
                .map(fields -> String.join("\t", fields) + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8));
    }

    private static String digest(byte[] bytes) throws NoSuchAlgorithmException {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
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

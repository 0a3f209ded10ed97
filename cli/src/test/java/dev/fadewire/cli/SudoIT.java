package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Under sudo, a request or a scenario gets at no file that the calling user could not. */
class SudoIT {
    private static final String SECRET = "swordfish";
    private static final List<String> SUDO = List.of("env", "SUDO_USER=nobody", Shell.LAUNCHER);

    /** Root's, which all may read. */
    @TempDir
    Path directory;

    private Path secret;
    private Path own;

    @BeforeEach
    void makeFiles() throws IOException {
        Needs.root();
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));
        secret = Files.writeString(directory.resolve("secret"), SECRET + ": 1\n");
        Files.setPosixFilePermissions(secret, PosixFilePermissions.fromString("rw-r-----"));
        own = Files.createDirectory(directory.resolve("own"));
        Files.writeString(own.resolve("trace"), "1\n2\n");
        Files.createSymbolicLink(own.resolve("link"), secret);
        Shell.run("chown", "-hR", "nobody", own).ok();
    }

    @Test
    void aRequestReadsAsTheCaller() {
        try (Running link =
                Running.start(SUDO, Shell.words("link udp:0 udp:0 --web 0")).awaitText("#token=")) {
            String[] addressAndToken =
                    link.err().replaceFirst("(?s).*(http://\\S+).*", "$1").split("/#token=", -1);
            Function<String, String> patch = body -> Shell.run(
                            Shell.words("curl -s -X PATCH -H"),
                            "Authorization: Bearer " + addressAndToken[1],
                            "-d",
                            body,
                            addressAndToken[0] + "/v1/links")
                    .ok();

            for (String key : List.of("trace", "reverse-profile")) {
                for (Path file : List.of(secret, own.resolve("link"), Path.of("/proc/1/maps"))) {
                    assertThat(patch.apply("{\"%s\": \"%s\"}".formatted(key, file)))
                            .contains("permission denied to nobody")
                            .doesNotContain(SECRET);
                }
            }
            assertThat(patch.apply("{\"trace\": \"%s/trace\"}".formatted(own)))
                    .contains("own/trace")
                    .doesNotContain("\"error\"");
            link.stop().ok();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a: 'udp:0', trace: ROOTS/secret",
                "a: 'udp:0', profile: link",
                "a: 'udp:0', capture: ROOTS/new",
                "a: 'udp:0', capture: ROOTS/own/link",
                "a: 'udp:0'}}, summary: ROOTS/secret, timeline: {at: 1s, profile: {delay: 1ms",
                "a: 'udp:0', capture: 'tcp:ROOTS/new'",
                "a: 'sim:ROOTS/new'"
            })
    void aScenarioReadsAndWritesAsTheCaller(String keys) throws IOException {
        Shell.Result result = run("{links: {l: {b: 'udp:0', " + keys.replace("ROOTS", directory.toString()) + "}}}");

        result.assertRefused("permission denied to nobody");
        assertThat(result.err()).doesNotContain(SECRET);
        assertThat(secret).content().startsWith(SECRET);
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("secret", "own");
    }

    @Test
    void whatTheCallerMayDoIsDone() throws IOException {
        run("{links: {l: {a: 'sim:OWN/s', b: 'udp:0', trace: trace}}, capture: OWN/air, summary: OWN/sum}"
                        .replace("OWN", own.toString()))
                .ok();

        assertThat(List.of(Files.getOwner(own.resolve("air")), Files.getOwner(own.resolve("sum"))))
                .extracting(UserPrincipal::getName)
                .containsOnly("nobody");
    }

    @Test
    void aFlagReadsAsRootButIsNotQuoted() throws IOException {
        List<Object> link = List.of(SUDO, Shell.words("link udp:0 udp:0 --duration 1ms --trace"), secret);

        assertThat(Shell.run(link).err()).contains("only root may read").doesNotContain(SECRET);
        Files.writeString(secret, "1\n");
        Shell.run(link).ok();
    }

    private Shell.Result run(String scenario) throws IOException {
        return Shell.run(SUDO, "run", Files.writeString(own.resolve("s.yaml"), scenario), "--duration", "0.1s");
    }
}

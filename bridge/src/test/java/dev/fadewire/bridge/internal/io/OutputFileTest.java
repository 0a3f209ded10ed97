package dev.fadewire.bridge.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
    @TempDir
    Path directory;

    @Test
    void leavesTheOldFileUntilItIsCommitted() throws IOException {
        Path target = Files.writeString(directory.resolve("out"), "old");
        try (OutputFile file = OutputFile.open(target.toString())) {
            file.channel().write(UTF_8.encode("half"));
        }

        assertThat(target).hasContent("old");
        assertThat(directory.toFile().list()).containsExactly("out");
    }

    @Test
    void writesThroughALinkAndKeepsPermissions() throws IOException {
        Path target = Files.writeString(directory.resolve("out"), "old");
        Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(directory.resolve("link"), Path.of("out"));
        try (OutputFile file = OutputFile.open(link.toString())) {
            file.channel().write(UTF_8.encode("new"));
            file.commit();
        }

        assertThat(link).isSymbolicLink();
        assertThat(target).hasContent("new");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
                .isEqualTo("rw-------");
    }

    @Test
    void knowsOneFileByManyNames() throws IOException {
        Path target = Files.createFile(directory.resolve("in"));
        Path hard = Files.createLink(directory.resolve("hard"), target);

        assertThat(OutputFile.isSame(target.toString(), hard.toString())).isTrue();
        assertThat(OutputFile.isSame(directory + "/new", directory + "/./new")).isTrue();
        assertThat(OutputFile.isSame(target.toString(), directory + "/new")).isFalse();
    }
}

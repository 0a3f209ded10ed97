package dev.fadewire.cli.internal.rootless;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings that only other kernels have, in a folder that plays /proc. */
class ObstacleTest {
    private static final String DENIED = "unshare: unshare failed: Operation not permitted";

    @TempDir
    Path proc;

    @ParameterizedTest
    @CsvSource({"kernel.unprivileged_userns_clone, 0, 1", "kernel.apparmor_restrict_unprivileged_userns, 1, 0"})
    void namesASysctlOnlyWhileItForbids(String name, String forbidding, String allowing) throws IOException {
        write("sys/" + name.replace('.', '/'), forbidding);
        assertThat(Obstacle.ofRefusal(DENIED, proc))
                .isEqualTo(new Obstacle(name + " is " + forbidding, "sudo sysctl " + name + "=" + allowing));

        write("sys/" + name.replace('.', '/'), allowing);
        assertThat(Obstacle.ofRefusal(DENIED, proc).cause()).contains(DENIED).doesNotContain(name);
    }

    @Test
    void blamesSeccompOnlyUnderAFilter() throws IOException {
        write("self/status", "Seccomp:\t0\nSeccomp_filters:\t2");
        assertThat(Obstacle.ofRefusal(DENIED, proc).cause()).doesNotContain("seccomp");

        write("self/status", "Seccomp:\t2");
        assertThat(Obstacle.ofRefusal(DENIED, proc).fix()).contains("seccomp=unconfined");
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(proc.resolve(name).getParent());
        Files.writeString(proc.resolve(name), text + "\n");
    }
}

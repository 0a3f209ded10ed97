package dev.fadewire.cli.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What a test needs of its machine. Without it the test is skipped, or fails where FADEWIRE_STRICT is set. */
public final class Needs {
    private Needs() {}

    /** A program from a Debian package that scripts/test installs. */
    public static void program(String... names) {
        for (String name : names) {
            require(isOnPath(name), name + " is not installed; scripts/test installs it");
        }
    }

    public static void root() {
        program("ip", "unshare");
        require(
                Files.isWritable(Path.of("/dev/net/tun"))
                        && Shell.run("unshare", "--net", "--mount", "true").status() == 0,
                "namespaces and TAPs need root");
    }

    public static void ns3() {
        program("g++", "make");
        require(
                Files.exists(Path.of("/usr/include/ns3/nstime.h")),
                "libns3-dev is not installed; scripts/test installs it");
    }

    /** Something that a Debian package or a privilege would give. */
    public static void require(boolean isThere, String reason) {
        if (System.getenv("FADEWIRE_STRICT") != null) {
            assertThat(isThere).as(reason).isTrue();
        }
        assumeTrue(isThere, reason);
    }

    public static boolean isOnPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
    }
}

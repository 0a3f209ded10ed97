package dev.fadewire.cli.manual;

import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A folder that looks like a checkout, with a network, a home and a list of running emulators of its own. */
final class Sandbox implements AutoCloseable {
    private static final String SET_UP = "mount -t tmpfs tmpfs /run && mount -t sysfs sysfs /sys && ip link set lo up"
            + " && echo entered && exec sleep infinity";

    private final Path home;
    private final Path checkout;
    private final List<Path> links = new ArrayList<>();
    private final Running namespaces;

    Sandbox(Path home) throws IOException {
        this.home = home;
        checkout = Files.createDirectory(home.resolve("checkout"));
        try (Stream<Path> entries = Files.list(Shell.ROOT)) {
            // Folders and the launcher. A page must not write over another file, or lean on one that a run has left.
            for (Path entry : entries.toList()) {
                if (Files.isDirectory(entry) || entry.endsWith("fadewire") || entry.endsWith("pom.xml")) {
                    links.add(Files.createSymbolicLink(checkout.resolve(entry.getFileName()), entry));
                }
            }
        }
        // The test is root already, and the machine need not have sudo.
        Path sudo = Files.createDirectory(home.resolve("bin")).resolve("sudo");
        Files.writeString(sudo, "#!/bin/sh\nexec \"$@\"\n");
        Files.setPosixFilePermissions(sudo, PosixFilePermissions.fromString("rwx------"));
        namespaces =
                Running.start("unshare", "--net", "--mount", "sh", "-c", SET_UP).awaitText("entered");
    }

    void write(String name, String text) throws IOException {
        Path file = checkout.resolve(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }

    /** Both of its outputs go to one place, as on a terminal. */
    Running start(String command) {
        return Running.start(
                List.of("nsenter", "--target", namespaces.pid(), "--net", "--mount"),
                List.of("env", "-C", checkout, "-u", "XDG_CONFIG_HOME", "-u", "SUDO_USER", "-u", "SUDO_UID"),
                "HOME=" + home,
                "PATH=" + home.resolve("bin") + ":" + System.getenv("PATH"),
                "FADEWIRE_RUN_DIR=" + home.resolve("run"),
                "LC_ALL=C.UTF-8",
                List.of("bash", "-c", "exec 2>&1\n" + command));
    }

    @Override
    public void close() throws IOException {
        namespaces.close();
        for (Path link : links) {
            Files.delete(link); // JUnit would warn of each
        }
    }
}

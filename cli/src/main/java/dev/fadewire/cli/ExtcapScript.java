package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.emulator.internal.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;

/** The script in Wireshark's extcap folder, which hands each call on to this installation. */
final class ExtcapScript {
    private static final String NAME = "fadewire";
    private static final String MARK = "# Written by 'fadewire extcap install'.";

    private ExtcapScript() {}

    /** Wireshark has moved the folder in version 4.2. Each version reads one of the two, so both get the script. */
    static List<Path> personalFolders() {
        Path home = variable("HOME").orElse(Path.of(System.getProperty("user.home")));
        Path current =
                variable("XDG_CONFIG_HOME").orElse(home.resolve(".config")).resolve("wireshark");
        Path ancient = home.resolve(".wireshark");
        Path configuration = variable("WIRESHARK_CONFIG_DIR")
                .orElse(Files.isDirectory(ancient) && !Files.isDirectory(current) ? ancient : current);
        return List.of(configuration.resolve("extcap"), home.resolve(".local/lib/wireshark/extcap"));
    }

    static boolean isInstalled() {
        return personalFolders().stream().anyMatch(folder -> Files.exists(folder.resolve(NAME)));
    }

    /** Returns what to tell the user. */
    static String install(Path folder) throws IOException {
        String launcher = System.getProperty("fadewire.launcher");
        if (launcher == null) {
            throw new InputException(
                    "Wireshark needs the fadewire launcher. Run this through it, not through java -jar.");
        }
        Path script = ownScriptIn(folder);
        try {
            Files.createDirectories(folder);
            Files.writeString(
                    script, "#!/bin/sh\n" + MARK + "\nexec " + Terminal.quoted(launcher) + " extcap \"$@\"\n");
            Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-xr-x"));
        } catch (IOException e) {
            throw new InputException("cannot write " + script + ": " + Failures.reason(e) + ". Choose another --dir.");
        }
        return "installed " + script;
    }

    static String uninstall(Path folder) throws IOException {
        Path script = ownScriptIn(folder);
        return (Files.deleteIfExists(script) ? "removed " : "there was no ") + script;
    }

    private static Path ownScriptIn(Path folder) throws IOException {
        Path script = folder.resolve(NAME);
        if (Files.exists(script) && !new String(Files.readAllBytes(script), UTF_8).contains(MARK)) {
            throw new InputException(script + " is not Fadewire's extcap. Move it away, or choose another --dir.");
        }
        return script;
    }

    private static Optional<Path> variable(String name) {
        return Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }
}

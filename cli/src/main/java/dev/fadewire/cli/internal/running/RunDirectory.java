package dev.fadewire.cli.internal.running;

import dev.fadewire.bridge.internal.io.Sudo;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A directory that only one user can enter, with files for each of that user's running emulators: {@code PID.air}, a
 * socket that serves the capture, {@code PID.ctl} for the control API, and {@code PID.name}. Under sudo it belongs to
 * the user who ran sudo, so that Wireshark needs no root.
 */
public final class RunDirectory {
    private static final Pattern ENTRY = Pattern.compile("(\\d{1,18})\\.(air|ctl|name)");

    /** A running emulator. */
    public record Emulator(long pid, String name, Path captureSocket, Path controlSocket) {}

    private final Path directory;

    private RunDirectory(Path directory) {
        this.directory = directory;
    }

    /** Creates the directory if needed. It refuses one that another user owns or can access. */
    public static RunDirectory open() throws IOException {
        UserPrincipal user = callingUser();
        String chosen = System.getenv("FADEWIRE_RUN_DIR");
        Path directory =
                chosen != null && !chosen.isEmpty() ? Path.of(chosen) : Path.of("/tmp", "fadewire-" + user.getName());
        try {
            Files.createDirectory(
                    directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            Sudo.handOver(directory);
        } catch (FileAlreadyExistsException e) {
            PosixFileAttributes found =
                    Files.readAttributes(directory, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            if (!found.isDirectory()
                    || !found.owner().equals(user)
                    || !PosixFilePermissions.toString(found.permissions()).endsWith("------")) {
                throw new IOException(
                        directory + " is not a private directory of " + user.getName()
                                + ". Remove it, or set FADEWIRE_RUN_DIR to another",
                        e);
            }
        } catch (UnsupportedOperationException e) {
            throw new IOException("this system has no Unix permissions", e);
        }
        return new RunDirectory(directory);
    }

    /** Returns the socket paths of this process. */
    public Emulator own() {
        return emulator(ProcessHandle.current().pid(), "");
    }

    /** Puts this process on the list, once its socket is there. Closing takes it off. */
    public Closeable announce(String name) throws IOException {
        list();
        Path file = fileOf(ProcessHandle.current().pid(), "name");
        Files.deleteIfExists(file);
        Files.writeString(file, name, StandardOpenOption.CREATE_NEW);
        Sudo.handOver(file);

        return () -> Files.deleteIfExists(file);
    }

    /** Lists the running emulators, and deletes the files that killed ones have left. */
    public List<Emulator> list() throws IOException {
        List<Emulator> running = new ArrayList<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.sorted().toList()) {
                Matcher entry = ENTRY.matcher(file.getFileName().toString());
                if (entry.matches()) {
                    visit(file, Long.parseLong(entry.group(1)), running);
                }
            }
        }
        return running;
    }

    private void visit(Path file, long pid, List<Emulator> running) throws IOException {
        if (ProcessHandle.of(pid).isEmpty()) {
            Files.deleteIfExists(file);
        } else if (file.equals(fileOf(pid, "name"))) {
            try {
                running.add(emulator(pid, Files.readString(file)));
            } catch (NoSuchFileException justEnded) {
                // Then it is not running.
            }
        }
    }

    private Emulator emulator(long pid, String name) {
        return new Emulator(pid, name, fileOf(pid, "air"), fileOf(pid, "ctl"));
    }

    private Path fileOf(long pid, String kind) {
        return directory.resolve(pid + "." + kind);
    }

    /**
     * Returns the user who ran sudo, or else this process's user. That is read from a new file, since the user may have
     * no name.
     */
    private static UserPrincipal callingUser() throws IOException {
        Optional<UserPrincipal> caller = Sudo.caller();
        if (caller.isPresent()) {
            return caller.get();
        }
        Path probe = Files.createTempFile("fadewire", "");
        try {
            return Files.getOwner(probe);
        } finally {
            Files.delete(probe);
        }
    }
}

package dev.fadewire.bridge.internal.io;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.FileRights;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Consumer;

/** Manages the files of Unix sockets, which a killed process leaves behind. Other kinds of address are ignored. */
public final class SocketFiles {
    private static final int FILE_TYPE = 0xf000;
    private static final int SOCKET = 0xc000;

    private SocketFiles() {}

    /**
     * Under sudo, refuses a socket that the calling user could neither connect to nor create. Otherwise the kernel
     * checks.
     */
    static UnixDomainSocketAddress permitted(UnixDomainSocketAddress address) {
        Path path = address.getPath().toAbsolutePath();
        FileRights rights = FileRights.current();
        try {
            if (!rights.equals(FileRights.OWN)) {
                rights.use(path, () -> {
                    Path needed = Files.exists(path) ? path : path.resolveSibling("");
                    needed.getFileSystem().provider().checkAccess(needed, AccessMode.WRITE);
                    return needed;
                });
            }
            return address;
        } catch (IOException e) {
            throw new InputException(
                    "cannot use the socket " + address + ": " + Failures.reason(e) + ". Choose another place.");
        }
    }

    /** Deletes a socket file on which nobody listens. Any other file stays, so that binding fails. */
    public static void removeIfStale(SocketAddress address) throws IOException {
        if (address instanceof UnixDomainSocketAddress unix && isSocket(unix.getPath())) {
            try {
                SocketChannel.open(unix).close();
            } catch (ConnectException nobody) {
                remove(unix);
            }
        }
    }

    /** Has a socket made in a folder that nobody else can enter, shuts others out of it, and only then gives it its name. */
    static void createPrivately(Path path, Consumer<Path> bind) throws IOException {
        Path folder = Files.createDirectory(
                path.resolveSibling("." + ProcessHandle.current().pid()),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        Path hidden = folder.resolve("s");
        try {
            bind.accept(hidden);
            Files.setPosixFilePermissions(hidden, PosixFilePermissions.fromString("rw-------"));
            Files.move(hidden, path);
        } finally {
            Files.deleteIfExists(hidden);
            Files.delete(folder);
        }
    }

    /** Lets the user behind sudo connect. */
    public static void handOver(SocketAddress address) {
        if (address instanceof UnixDomainSocketAddress unix) {
            Sudo.handOver(unix.getPath());
        }
    }

    public static void remove(SocketAddress address) throws IOException {
        if (address instanceof UnixDomainSocketAddress unix) {
            Files.deleteIfExists(unix.getPath());
        }
    }

    private static boolean isSocket(Path path) throws IOException {
        return Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                && ((int) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS) & FILE_TYPE) == SOCKET;
    }
}

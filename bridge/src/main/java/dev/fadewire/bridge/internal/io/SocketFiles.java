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

/** The files of Unix sockets, which outlive a process that was killed. Other addresses have none. */
public final class SocketFiles {
    private static final int FILE_TYPE = 0xf000;
    private static final int SOCKET = 0xc000;

    private SocketFiles() {}

    /** Refuses a socket that the current rights could neither use nor make. This process's own are left to the kernel. */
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

    /** Makes room to listen. Anything but a socket that nobody serves stays, and binding will then fail. */
    public static void removeIfStale(SocketAddress address) throws IOException {
        if (address instanceof UnixDomainSocketAddress unix && isSocket(unix.getPath())) {
            try {
                SocketChannel.open(unix).close();
            } catch (ConnectException nobody) {
                remove(unix);
            }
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

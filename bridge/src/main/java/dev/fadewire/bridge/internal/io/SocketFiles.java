package dev.fadewire.bridge.internal.io;

import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** The files of Unix sockets, which outlive a process that was killed. Other addresses have none. */
public final class SocketFiles {
    private static final int FILE_TYPE = 0xf000;
    private static final int SOCKET = 0xc000;

    private SocketFiles() {}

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

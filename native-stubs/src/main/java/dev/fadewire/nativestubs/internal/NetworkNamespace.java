package dev.fadewire.nativestubs.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A network namespace, held by a descriptor. Sockets and devices stay in the namespace where they were made. */
public final class NetworkNamespace implements AutoCloseable {
    /** The namespace that this process runs in. Using it needs no privilege. */
    public static final NetworkNamespace OWN = new NetworkNamespace(-1);

    /** The folder in which {@code ip netns} keeps named namespaces. */
    public static final String FOLDER = "/run/netns";

    private static final int CLONE_NEWNET = 0x40000000;
    private static final long NS_GET_NSTYPE = 0xb703;
    private static final String OF_THIS_THREAD = "/proc/thread-self/ns/net";

    /** Work to run inside a namespace, such as opening a socket. */
    public interface Work<T> {
        T run() throws IOException;
    }

    private final int fd;

    private NetworkNamespace(int fd) {
        this.fd = fd;
    }

    /** Opens the namespace of a file such as {@code /proc/1/ns/net}. */
    public static NetworkNamespace open(String path) throws IOException {
        return new NetworkNamespace(LibC.check(LibC.open(path, LibC.O_RDONLY | LibC.O_CLOEXEC), "open " + path));
    }

    /** Creates a namespace. It has no name, so the kernel removes it with its last descriptor, even after SIGKILL. */
    public static NetworkNamespace create() throws IOException {
        return DisposableThread.call(() -> {
            LibC.check(LibC.unshare(CLONE_NEWNET), "make a network namespace");
            return open(OF_THIS_THREAD);
        });
    }

    /** Takes over a descriptor. */
    static NetworkNamespace adopt(int fd) throws IOException {
        if (Files.isSameFile(Path.of("/proc/self/fd/" + fd), Path.of(OF_THIS_THREAD))) {
            LibC.close(fd);
            return OWN;
        }
        return new NetworkNamespace(fd);
    }

    /** The namespace's inode number, which is the same for every handle to it. */
    public long identity() throws IOException {
        return (long) Files.getAttribute(Path.of(fd < 0 ? OF_THIS_THREAD : "/proc/self/fd/" + fd), "unix:ino");
    }

    /**
     * Runs the work inside the namespace. The work must not start a lasting thread, since that thread would stay
     * inside.
     */
    public <T> T call(Work<T> work) throws IOException {
        if (fd < 0) {
            return work.run();
        }
        return DisposableThread.call(() -> {
            LibC.check(LibC.setns(fd, CLONE_NEWNET), "enter the network namespace");
            return work.run();
        });
    }

    /** False if the file that was opened stands for another kind of namespace. */
    public boolean isNetwork() {
        return fd < 0 || LibC.ioctl(fd, NS_GET_NSTYPE, 0) == CLONE_NEWNET;
    }

    @Override
    public void close() {
        if (fd >= 0) {
            LibC.close(fd);
        }
    }

    int fd() {
        return fd;
    }
}

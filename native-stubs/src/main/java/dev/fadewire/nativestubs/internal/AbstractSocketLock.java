package dev.fadewire.nativestubs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.lang.ref.Reference;
import java.util.Optional;

/**
 * A named lock within a network namespace. It binds an abstract Unix socket, so it leaves nothing behind when the
 * process dies.
 */
public final class AbstractSocketLock {
    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;

    private AbstractSocketLock() {}

    /** Takes the lock, or returns nothing if it is already held. */
    public static Optional<Closeable> inThisNamespace(String name) throws OsException {
        int fd = LibC.check(LibC.socket(AF_UNIX, SOCK_DGRAM | LibC.O_CLOEXEC, 0), "open a socket");
        NativeMemory address = NativeMemory.allocate(110);
        address.bytes().putShort((short) AF_UNIX).put((byte) 0).put(name.getBytes(UTF_8));
        int result;
        try {
            result = LibC.bind(fd, address.address(), address.bytes().position());
        } finally {
            Reference.reachabilityFence(address);
        }
        if (result < 0) {
            LibC.close(fd);
            return Optional.empty();
        }
        return Optional.of(() -> LibC.close(fd));
    }
}

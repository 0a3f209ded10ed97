package dev.fadewire.nativestubs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.lang.ref.Reference;
import java.util.Optional;

/** A name that one process at a time can hold in a network namespace: an abstract socket, which leaves nothing behind. */
public final class AbstractSocketLock {
    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;

    private AbstractSocketLock() {}

    /** Empty if another holds it. */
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

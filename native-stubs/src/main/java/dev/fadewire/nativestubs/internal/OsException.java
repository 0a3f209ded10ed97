package dev.fadewire.nativestubs.internal;

import java.io.IOException;
import java.util.Locale;

/** A system call that failed. */
public final class OsException extends IOException {
    public static final int ENOENT = 2;
    public static final int EIO = 5;
    public static final int EBUSY = 16;
    public static final int ENODEV = 19;
    public static final int EINVAL = 22;
    public static final int EBADFD = 77;
    public static final int EMSGSIZE = 90;
    public static final int ENETDOWN = 100;
    public static final int ENOBUFS = 105;
    public static final int EAGAIN = 11;

    static final int EINTR = 4;
    public static final int ENXIO = 6;
    static final int EEXIST = 17;
    public static final int EOPNOTSUPP = 95;
    static final int ENOSYS = 38;
    static final int ECANCELED = 125;
    static final int EPERM = 1;
    static final int EACCES = 13;

    private final int errno;

    OsException(String action, int errno) {
        super("cannot " + action + ": " + LibC.strerror(errno));
        this.errno = errno;
    }

    /** The C library's message for an errno, in lower case. */
    public static String describe(int errno) {
        return LibC.strerror(errno).toLowerCase(Locale.ROOT);
    }

    public int errno() {
        return errno;
    }

    public boolean isDenied() {
        return errno == EPERM || errno == EACCES;
    }
}

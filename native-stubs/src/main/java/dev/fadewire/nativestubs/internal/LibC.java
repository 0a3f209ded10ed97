package dev.fadewire.nativestubs.internal;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The C library, mapped directly. Pointers are passed as {@code long}s, so that a call allocates nothing. */
final class LibC {
    static final int O_RDONLY = 0;
    static final int O_RDWR = 2;
    static final int O_NONBLOCK = 0x800;
    static final int O_CLOEXEC = 0x80000;
    static final int SOCK_RAW = 3;

    static {
        Native.register(
                LibC.class,
                NativeLibrary.getInstance(
                        Platform.C_LIBRARY_NAME, Map.of(Library.OPTION_FUNCTION_MAPPER, snakeCase())));
    }

    private LibC() {}

    static native int open(String path, int flags);

    static native int close(int fd);

    static native long read(int fd, long address, long length);

    static native long write(int fd, long address, long length);

    static native int ioctl(int fd, long request, long argument);

    static native int socket(int domain, int type, int protocol);

    static native int connect(int fd, long address, int length);

    static native int bind(int fd, long address, int length);

    static native int setsockopt(int fd, int level, int option, long value, int length);

    static native int getsockopt(int fd, int level, int option, long value, long length);

    static native long recvmsg(int fd, long message, int flags);

    static native int poll(long descriptors, long count, int timeoutMillis);

    static native int execvp(long program, long arguments);

    static native int unshare(int flags);

    static native int mount(String source, String target, String type, long flags, long data);

    static native int setns(int fd, int type);

    static native int timerfdCreate(int clock, int flags);

    static native int timerfdSettime(int fd, int flags, long newValue, long oldValue);

    static native long mmap(long address, long length, int protection, int flags, int fd, long offset);

    static native int munmap(long address, long length);

    static native long syscall(long number, long a, long b, long c, long d, long e, long f);

    static native String strerror(int errno);

    /** Returns null for an unknown user. */
    static native @Nullable Pointer getpwnam(String name);

    static native int getgrouplist(String name, int group, int[] groups, int[] count);

    /** Returns a call's result, or throws its error. */
    static int check(long result, String action) throws OsException {
        if (result < 0) {
            throw new OsException(action, Native.getLastError());
        }
        return (int) result;
    }

    /** Returns a call's result, or its error as a negative number. */
    static int orErrno(long result) {
        return result < 0 ? -Native.getLastError() : (int) result;
    }

    private static FunctionMapper snakeCase() {
        return (library, method) -> method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
    }
}

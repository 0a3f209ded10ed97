package dev.fadewire.nativestubs.internal;

import com.sun.jna.Native;
import java.io.UncheckedIOException;

/**
 * A timer on the clock of {@link System#nanoTime}, without timer slack. Its descriptor is readable from the time that it
 * was set to until it is set again.
 */
public final class TimerFd implements AutoCloseable {
    private static final int CLOCK_MONOTONIC = 1;
    private static final int TFD_TIMER_ABSTIME = 1;
    private static final int FIRST_EXPIRY = 16;

    private final int fd;
    private final NativeMemory setting = NativeMemory.allocate(32);

    public TimerFd() throws OsException {
        fd = LibC.check(LibC.timerfdCreate(CLOCK_MONOTONIC, LibC.O_NONBLOCK | LibC.O_CLOEXEC), "make a timer");
    }

    public int fd() {
        return fd;
    }

    public void setTo(long nanoTime) {
        setting.bytes().putLong(FIRST_EXPIRY, nanoTime / 1_000_000_000);
        setting.bytes().putLong(FIRST_EXPIRY + Long.BYTES, nanoTime % 1_000_000_000);
        if (LibC.timerfdSettime(fd, TFD_TIMER_ABSTIME, setting.address(), 0) < 0) {
            throw new UncheckedIOException(new OsException("set the timer", Native.getLastError()));
        }
    }

    public void cancel() {
        setTo(0);
    }

    @Override
    public void close() {
        LibC.close(fd);
    }
}

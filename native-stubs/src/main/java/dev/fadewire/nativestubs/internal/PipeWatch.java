package dev.fadewire.nativestubs.internal;

import java.nio.file.Path;

/** Tells a writer that a named pipe has lost its reader, which it would otherwise learn only from its next write. */
public final class PipeWatch {
    private static final int O_WRONLY = 1;

    private PipeWatch() {}

    /**
     * Runs the callback once, on a new thread. It never runs on other systems than Linux, or if the file is not a pipe.
     */
    public static void onReaderGone(Path pipe, Runnable callback) {
        if (Os.isSupportedLinux()) {
            Thread watcher = new Thread(
                    () -> {
                        if (awaitReaderGone(pipe)) {
                            callback.run();
                        }
                    },
                    "fadewire-pipe");
            watcher.setDaemon(true);
            watcher.start();
        }
    }

    private static boolean awaitReaderGone(Path pipe) {
        int fd = LibC.orErrno(LibC.open(pipe.toString(), O_WRONLY | LibC.O_NONBLOCK | LibC.O_CLOEXEC));
        if (fd < 0) {
            return fd == -OsException.ENXIO;
        }
        // With no events requested, poll returns only for an error, and a pipe's only error is that its reader has
        // gone.
        NativeMemory descriptors = NativeMemory.allocate(8);
        descriptors.bytes().putInt(0, fd);
        int result;
        do {
            result = LibC.orErrno(LibC.poll(descriptors.address(), 1, -1));
        } while (result == -OsException.EINTR);
        LibC.close(fd);
        return descriptors.bytes().getShort(6) != 0;
    }
}

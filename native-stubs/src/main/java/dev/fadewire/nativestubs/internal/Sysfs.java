package dev.fadewire.nativestubs.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Remounts /sys, which shows the interfaces of the network namespace in which it was mounted, and not those of its
 * reader.
 */
public final class Sysfs {
    private static final int CLONE_NEWNS = 0x20000;
    private static final long READ_ONLY = 1;
    private static final long NO_SUID_DEV_OR_EXEC = 2 | 4 | 8;
    private static final long BIND = 0x1000;
    private static final long RECURSIVE = 0x4000;
    private static final long SLAVE = 0x80000;

    private Sysfs() {}

    /**
     * Gives this thread, and the programs that it starts, a /sys with the interfaces of its own network namespace. The thread
     * must end after that. What is mounted beneath /sys, such as the cgroups, stays, and all other mounts stay shared.
     */
    public static void followThisThread() throws IOException {
        long access = Files.getFileStore(Path.of("/sys")).isReadOnly() ? READ_ONLY : 0;
        LibC.check(LibC.unshare(CLONE_NEWNS), "make a mount namespace");
        mount("none", "/sys", RECURSIVE | SLAVE);
        // This mount ends up hidden, but with nothing on top of it. A nested user namespace needs such a one to mount
        // its own.
        mount("sysfs", "/sys/devices/virtual", NO_SUID_DEV_OR_EXEC | access);
        mount("/sys/devices/virtual/class", "/sys/class", BIND);
        mount("/sys/devices/virtual/devices", "/sys/devices", BIND);
    }

    private static void mount(String source, String target, long flags) throws OsException {
        LibC.check(LibC.mount(source, target, "sysfs", flags, 0), "mount " + target);
    }
}

package dev.fadewire.nativestubs.internal;

import java.util.List;

/** Detects the operating system without loading native code. */
public final class Os {
    private Os() {}

    /** Whether the rest of this package works here: its structures and constants are those of x86-64 and AArch64. */
    public static boolean isSupportedLinux() {
        return "Linux".equals(System.getProperty("os.name"))
                && List.of("amd64", "aarch64").contains(System.getProperty("os.arch", ""));
    }
}

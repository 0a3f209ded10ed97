package dev.fadewire.cli;

import dev.fadewire.cli.internal.report.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Standard error, which gets all that is not a result. */
final class Terminal {
    private static final Set<String> NOTED = ConcurrentHashMap.newKeySet();

    private static final Pattern SAFE_IN_SHELL = Pattern.compile("[\\w./][\\w./-]*");

    private static final String CLEAR_LINE = "\r\033[K";

    private static boolean isStatusShown;
    private static boolean hasStatusEnded;

    private Terminal() {}

    /** Whether a descriptor, such as 2 for standard error, is a terminal. Without /proc, none is. */
    static boolean isTerminal(int fd) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + fd))
                    .toString()
                    .matches("/dev/(pts/|tty|console).*");
        } catch (IOException e) {
            return false;
        }
    }

    static synchronized void say(String line) {
        System.err.println((isStatusShown ? CLEAR_LINE : "") + Printable.of(line));
        isStatusShown = false;
    }

    /** Shows a line in place of the one before. It does not wrap, since only one row could be taken back. */
    static synchronized void showStatus(String line) {
        if (!hasStatusEnded) {
            System.err.print(CLEAR_LINE + "\033[?7l" + line + "\033[?7h");
            System.err.flush();
            isStatusShown = true;
        }
    }

    static synchronized void endStatus() {
        clearStatus();
        hasStatusEnded = true;
    }

    static synchronized void clearStatus() {
        System.err.print(isStatusShown ? CLEAR_LINE : "");
        System.err.flush();
        isStatusShown = false;
    }

    /** Says a note once, although many links or points of a sweep may cause it. */
    static void note(String line) {
        if (NOTED.add(line)) {
            say("fadewire: note: " + line);
        }
    }

    static void warn(String line) {
        say("fadewire: warning: " + line);
    }

    static void complain(String line) {
        say("fadewire: " + line);
    }

    /** Text as one word of a shell command. */
    static String quoted(String text) {
        return SAFE_IN_SHELL.matcher(text).matches() ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}

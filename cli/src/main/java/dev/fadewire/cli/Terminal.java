package dev.fadewire.cli;

import java.util.regex.Pattern;

/** Standard error, which gets all that is not a result. */
final class Terminal {
    /** Control characters, and those that reorder or break lines. */
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private static final Pattern SAFE_IN_SHELL = Pattern.compile("[\\w./][\\w./-]*");

    private Terminal() {}

    static void say(String line) {
        System.err.println(printable(line));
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

    /** Text from a user or a frame, as one line that cannot steer a terminal. */
    static String printable(String text) {
        return UNPRINTABLE
                .matcher(text)
                .replaceAll(match -> String.format("\\\\x%02x", match.group().codePointAt(0)));
    }
}

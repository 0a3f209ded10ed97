package dev.fadewire.cli.internal.report;

import java.util.regex.Pattern;

/**
 * Escapes text from a user or a frame, so that it stays on one line and cannot send control sequences to a terminal.
 */
public final class Printable {
    /** Control characters, and those that reorder or break lines. */
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private Printable() {}

    public static String of(String text) {
        return UNPRINTABLE
                .matcher(text)
                .replaceAll(match -> String.format("\\\\x%02x", match.group().codePointAt(0)));
    }
}

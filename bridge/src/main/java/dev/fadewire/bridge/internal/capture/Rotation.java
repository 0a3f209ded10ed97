package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.emulator.internal.InputException;
import java.io.File;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names and limits of a rotating capture: {@code air.pcapng}, {@code air.1.pcapng}, {@code air.2.pcapng}.
 *
 * @param bytes the most in one file, unless a single frame is longer
 * @param keep how many of the latest files stay
 */
record Rotation(Path first, long bytes, long keep) {
    static Rotation never(Path file) {
        return new Rotation(file, Long.MAX_VALUE / 2, Long.MAX_VALUE);
    }

    Path part(long number) {
        return number == 0 ? first : first.resolveSibling(stem() + "." + number + extension());
    }

    /** Whether the file is one of those after the first. */
    boolean isLaterPart(Path file) {
        Matcher name = Pattern.compile(Pattern.quote(stem()) + "\\.([1-9]\\d{0,17})" + Pattern.quote(extension()))
                .matcher(String.valueOf(file.getFileName()));
        return name.matches()
                && OutputFile.isSame(
                        file.toString(), part(Long.parseLong(name.group(1))).toString());
    }

    /** Refuses to start if an earlier run's parts exist, since they would be overwritten or mistaken for this run's. */
    void refuseEarlierParts() {
        File[] siblings = first.toAbsolutePath().resolveSibling("").toFile().listFiles();
        for (File sibling : siblings == null ? new File[0] : siblings) {
            if (isLaterPart(sibling.toPath())) {
                throw new InputException(sibling.getName()
                        + " is in the way. Move the files of the earlier capture, or choose another name.");
            }
        }
    }

    private String stem() {
        String name = String.valueOf(first.getFileName());
        return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    private String extension() {
        return String.valueOf(first.getFileName()).substring(stem().length());
    }
}

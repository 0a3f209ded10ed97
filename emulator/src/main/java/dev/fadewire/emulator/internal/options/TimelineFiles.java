package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.FileRights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;

/** Loads measured traces. All links and points of a sweep that name one file share its rows. Thread-safe. */
public final class TimelineFiles {
    /** The files that are still in use, each with its size and time when it was read. */
    private static final Map<TimelineFile, String> LOADED = Collections.synchronizedMap(new WeakHashMap<>());

    private TimelineFiles() {}

    /** The file that a value of the option {@code timeline} names. */
    public static String pathOf(String text) {
        return TimelineKeys.pathOf(text.strip());
    }

    static Optional<TimelineFile> load(String text) {
        if (text.equalsIgnoreCase("none")) {
            return Optional.empty();
        }
        TimelineKeys keys = TimelineKeys.parse(text);
        if (Files.isDirectory(Path.of(keys.path()))) {
            throw new InputException(keys.path() + " is a folder. Name a CSV file.");
        }
        Optional<String> version = versionOf(Path.of(keys.path())).map(stamp -> stamp + text);
        synchronized (LOADED) {
            for (Map.Entry<TimelineFile, String> loaded : LOADED.entrySet()) {
                if (version.equals(Optional.of(loaded.getValue()))) {
                    return Optional.of(loaded.getKey());
                }
            }
        }
        TimelineFile file = TimelineReader.read(text, keys);
        version.ifPresent(stamp -> LOADED.put(file, stamp));
        return Optional.of(file);
    }

    /** Empty for a pipe, and for a file that cannot be read with the current rights; the reader then says why. */
    private static Optional<String> versionOf(Path file) {
        try {
            return FileRights.current().use(file, () -> {
                if (!Files.isRegularFile(file)) {
                    return Optional.empty();
                }
                Files.newInputStream(file).close();
                return Optional.of(Files.size(file) + " " + Files.getLastModifiedTime(file) + " ");
            });
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}

package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The forms of {@code --capture}. */
public final class Captures {
    public static final String HELP = """
            Writes the air view as pcapng. May be repeated:
              FILE[,rotate=100MB[,keep=5]]
              -""";

    private static final Pattern FILE_WITH_KEYS = Pattern.compile("(.*?),(\\w+=[^/]*)");
    private static final Pattern SCHEME = Pattern.compile("(?i)[a-z]{2,}:.*");

    private Captures() {}

    public static Capture.Plan parse(String text) {
        Optional<String> file = fileOf(text);
        if (file.isPresent()) {
            return file(
                    file.get(), Spec.parse("file:" + text.substring(file.get().length())));
        }
        throw new InputException("unknown kind of capture. Use FILE or -; for a file of this name, ./" + text + ".");
    }

    /** The file, pipe or {@code -} that the text names, if it names one. */
    public static Optional<String> fileOf(String text) {
        Matcher withKeys = FILE_WITH_KEYS.matcher(text);
        return SCHEME.matcher(text).matches()
                ? Optional.empty()
                : Optional.of(withKeys.matches() ? withKeys.group(1) : text);
    }

    private static Capture.Plan file(String name, Spec keys) {
        keys.allow("rotate", "keep");
        if (OutputFile.isStream(name)) {
            if (!keys.keys().isEmpty()) {
                throw new InputException("only a plain file can rotate. Name one, or leave the keys out.");
            }
            return context ->
                    Spool.of(name, new StreamDestination(OutputFile.open(name).channel()), context);
        }
        FileDestination.Rotation rotation = keys.keys().isEmpty()
                ? FileDestination.Rotation.NEVER
                : new FileDestination.Rotation(
                        keys.require("rotate", Units::bytes, "100MB"),
                        keys.get("keep", count -> Units.count(count, 1, Integer.MAX_VALUE))
                                .orElse(Long.MAX_VALUE));
        return context -> Spool.of(name, new FileDestination(name, rotation, context.isLive()), context);
    }
}

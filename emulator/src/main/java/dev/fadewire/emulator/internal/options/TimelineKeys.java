package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The value of the option {@code timeline}: a file, and the keys that say how to read it. It is no {@code Spec}, since a
 * path may have commas, and the letter case of a unit in a key matters.
 *
 * @param periodNanos 0 unless the user gives it
 */
record TimelineKeys(String path, boolean loops, long periodNanos, Start start, List<Renaming> renamings) {
    static final String IGNORE = "ignore";

    /** Which time of the file is the start of the run. */
    enum Start {
        UNSAID,
        FIRST_ROW,
        ZERO
    }

    /** Reads a column, given by its name or its number from 1, as if it had another name. */
    record Renaming(String name, String column) {}

    static TimelineKeys parse(String text) {
        String path = pathOf(text);
        boolean loops = false;
        long periodNanos = 0;
        Start start = Start.UNSAID;
        List<Renaming> renamings = new ArrayList<>();
        for (String part : text.substring(path.length()).split(",", -1)) {
            String[] keyAndValue = part.split("=", 2);
            String key = keyAndValue[0].strip();
            String value = keyAndValue.length == 2 ? keyAndValue[1].strip() : "";
            if (key.equalsIgnoreCase("loop")) {
                loops = !value.equalsIgnoreCase("off");
                periodNanos = value.matches("(?i)|on|off") ? 0 : periodOf(value);
            } else if (key.equalsIgnoreCase("start")) {
                start = Choices.pick("start", value, Map.of("first", Start.FIRST_ROW, "zero", Start.ZERO));
            } else if (!value.isEmpty()
                    && (key.equalsIgnoreCase(IGNORE) || ColumnName.of(key).isKnown())) {
                renamings.add(new Renaming(key, value));
            } else if (!part.isBlank()) {
                throw Choices.unknown(
                        "key",
                        key.toLowerCase(Locale.ROOT),
                        List.of("loop", "start=first", "ignore=COLUMN", "time=COLUMN", "OPTION=COLUMN"));
            }
        }
        return new TimelineKeys(path, loops, periodNanos, start, renamings);
    }

    /** The file's name without its folder, for messages. */
    String fileName() {
        return new File(path).getName();
    }

    /** The longest start of the text that is a file, or else all before the first comma in the file's name. */
    static String pathOf(String text) {
        for (int end = text.length(); end > 0; end = text.lastIndexOf(',', end - 1)) {
            if (new File(text.substring(0, end)).exists()) {
                return text.substring(0, end);
            }
        }
        int comma = text.indexOf(',', text.lastIndexOf('/', text.indexOf('=') < 0 ? text.length() : text.indexOf('=')));
        return comma < 0 ? text : text.substring(0, comma);
    }

    private static long periodOf(String text) {
        try {
            return Units.positiveNanos(text);
        } catch (InputException e) {
            throw e.at("loop");
        }
    }
}

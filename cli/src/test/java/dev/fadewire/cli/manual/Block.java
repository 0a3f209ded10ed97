package dev.fadewire.cli.manual;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A fenced block of a page.
 *
 * @param place the page and the line, for messages
 * @param marks what the comments right above it say to the test
 */
public record Block(String place, String language, List<String> marks, List<String> lines) {
    static final String FILE = "file: ";
    static final String NOT_RUN = "not run: ";
    static final String NOT_COMPARED = "output not compared: ";
    static final String EXIT_STATUS = "exit status: ";
    static final String KEEPS_RUNNING = "keeps running";
    static final String NUMBERS_VARY = "numbers vary";

    private static final List<String> SHELLS = List.of("sh", "bash", "shell");

    /** Refuses what would let a command go untested without a word. */
    public Block {
        for (String mark : marks) {
            boolean hasValue =
                    Stream.of(FILE, NOT_RUN, NOT_COMPARED, EXIT_STATUS).anyMatch(mark::startsWith);
            if (!hasValue && !mark.equals(KEEPS_RUNNING) && !mark.equals(NUMBERS_VARY)) {
                throw new AssertionError(place + ": the mark '" + mark + "' is unknown");
            }
        }
        if (SHELLS.contains(language)
                && marks.stream().noneMatch(mark -> mark.startsWith(NOT_RUN) || mark.startsWith(FILE))) {
            throw new AssertionError(place + ": put commands in a console block, or say why they are not run");
        }
    }

    boolean isRun() {
        return language.equals("console") && valueOf(NOT_RUN).isEmpty();
    }

    boolean has(String mark) {
        return marks.contains(mark);
    }

    Optional<String> valueOf(String key) {
        return marks.stream()
                .filter(mark -> mark.startsWith(key))
                .map(mark -> mark.substring(key.length()))
                .findFirst();
    }

    String text() {
        return String.join("\n", lines) + "\n";
    }
}

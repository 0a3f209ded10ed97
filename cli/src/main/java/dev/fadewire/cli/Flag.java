package dev.fadewire.cli;

import dev.fadewire.emulator.internal.InputException;
import java.util.function.Function;

/** Reads a flag's value, and names the flag if that fails. */
final class Flag {
    private Flag() {}

    static <T> T read(String flag, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (InputException e) {
            throw e.at(flag);
        }
    }
}

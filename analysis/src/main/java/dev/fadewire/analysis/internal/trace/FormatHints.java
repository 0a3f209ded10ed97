package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The user's flags that say how to read an ambiguous trace file.
 *
 * @param columns for each role given, a column's name, its number counted from 1, or {@code none}
 * @param noReply the round-trip time that marks a loss, or NaN if no number does
 * @param fall what it means when the sequence numbers jump back
 */
public record FormatHints(Map<Role, String> columns, OptionalDouble noReply, Optional<BackwardJump> fall) {
    public static final FormatHints NONE = new FormatHints(Map.of(), OptionalDouble.empty(), Optional.empty());

    /** What a column holds. */
    public enum Role {
        RECEIVED,
        LOST,
        RTT,
        SEQ,
        TIME
    }

    /** Why a sequence number is far below the one before. */
    public enum BackwardJump {
        WRAP,
        RESTART;

        public static BackwardJump parse(String text) {
            return Choices.pick("meaning", text, Map.of("wrap", WRAP, "restart", RESTART));
        }
    }

    /** Parses the value of {@code --columns}, such as {@code seq=Sequence number,lost=3}. */
    public static Map<Role, String> parseColumns(String text) {
        Map<String, Role> roles = Stream.of(Role.values())
                .collect(Collectors.toMap(role -> role.name().toLowerCase(Locale.ROOT), role -> role));
        Map<Role, String> columns = new EnumMap<>(Role.class);
        for (String pair : text.isBlank() ? new String[0] : text.split(",(?=\\s*\\w+\\s*=)", -1)) {
            String[] parts = pair.split("=", 2);
            if (parts.length < 2 || columns.put(Choices.pick("role", parts[0], roles), parts[1].strip()) != null) {
                throw new InputException("give each role once, with its column, as in seq=2,lost=timeout.");
            }
        }
        return columns;
    }

    public static double parseNoReply(String text) {
        double value = CellParser.valueOf(text.strip());
        if (!Double.isFinite(value) && !text.strip().equalsIgnoreCase("none")) {
            throw new InputException(
                    "'" + text + "' is not a number. Give the value that marks a lost frame, such as 0, or none.");
        }
        return Double.isFinite(value) ? value : Double.NaN;
    }
}

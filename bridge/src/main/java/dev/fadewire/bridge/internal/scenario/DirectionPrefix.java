package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.engine.Direction;
import java.util.List;
import java.util.stream.Stream;

/** The directions that an option is for, and the prefix of its key that says so. */
public record DirectionPrefix(String prefix, List<Direction> directions) {
    /** The prefixes for one direction come last, so that they override the unprefixed option. */
    public static final List<DirectionPrefix> ALL = List.of(
            new DirectionPrefix("", Direction.BOTH),
            new DirectionPrefix("forward-", List.of(Direction.FORWARD)),
            new DirectionPrefix("reverse-", List.of(Direction.REVERSE)));

    /** Returns the prefix that a key starts with, which may be the empty one. */
    public static DirectionPrefix of(String key) {
        return ALL.stream()
                .skip(1)
                .filter(candidate -> key.startsWith(candidate.prefix))
                .findFirst()
                .orElse(ALL.get(0));
    }

    /** The key with each prefix. */
    public static Stream<String> formsOf(String key) {
        return ALL.stream().map(candidate -> candidate.prefix + key);
    }
}

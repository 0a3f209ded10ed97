package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.engine.Direction;
import java.util.List;
import java.util.stream.Stream;

/** The directions that an option is for, and the prefix of its key that says so. */
public record DirectionPrefix(String prefix, List<Direction> directions) {
    /** Those for one direction come last, and so override. */
    public static final List<DirectionPrefix> ALL = List.of(
            new DirectionPrefix("", Direction.BOTH),
            new DirectionPrefix("forward-", List.of(Direction.FORWARD)),
            new DirectionPrefix("reverse-", List.of(Direction.REVERSE)));

    /** The scope that a key names. */
    public static DirectionPrefix of(String key) {
        return ALL.stream()
                .skip(1)
                .filter(scope -> key.startsWith(scope.prefix))
                .findFirst()
                .orElse(ALL.get(0));
    }

    /** The key with each prefix. */
    static Stream<String> formsOf(String key) {
        return ALL.stream().map(scope -> scope.prefix + key);
    }
}

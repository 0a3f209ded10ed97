package dev.fadewire.cli.internal.scenario;

import dev.fadewire.emulator.internal.link.Direction;
import java.util.List;
import java.util.stream.Stream;

/** The directions that an option is for, and the prefix of its key that says so. */
public record Scope(String prefix, List<Direction> directions) {
    /** Those for one direction come last, and so override. */
    public static final List<Scope> ALL = List.of(
            new Scope("", Direction.BOTH),
            new Scope("forward-", List.of(Direction.FORWARD)),
            new Scope("reverse-", List.of(Direction.REVERSE)));

    /** The scope that a key names. */
    public static Scope of(String key) {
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

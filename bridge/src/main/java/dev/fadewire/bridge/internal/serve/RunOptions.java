package dev.fadewire.bridge.internal.serve;

import dev.fadewire.bridge.internal.capture.Captures;
import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.bridge.internal.scenario.DirectionPrefix;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.OptionReader;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.bridge.internal.sim.Hello;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Plugins;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Choices;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The options of a served run. From the weakest to the strongest, they are the server's own, and then the simulator's: for
 * all, for a sender, for a receiver, and for a pair.
 */
final class RunOptions {
    private static final int ALL = Hello.Option.ALL;
    private static final String PLUGIN = "plugin";
    private static final List<String> OUTPUTS =
            Stream.of("capture", "summary").flatMap(DirectionPrefix::formsOf).toList();

    /** Whose frames an option is for, and on their way to whom. */
    record Scope(int sender, int receiver) {}

    private final List<String> names;
    private final Path folder;
    private final Hello.Replication replication;
    private final boolean hasRunNumber;
    private final LinkSettings common;
    private final Map<Scope, Settings> narrowed = new HashMap<>();
    private final List<Hello.Option> outputs = new ArrayList<>();
    private final Settings drawnSeed = Settings.ofDrawnSeed();
    private boolean hasDirections;

    RunOptions(Hello hello, List<Hello.Option> options, LinkSettings defaults, Consumer<String> notes) {
        names = hello.claims().stream().map(Hello.Claim::station).toList();
        folder = Path.of(hello.folder());
        replication = hello.replication();
        hasRunNumber = hello.version() > 1;
        Map<Scope, OptionReader> readers = new LinkedHashMap<>();
        for (Hello.Option option : options) {
            check(option);
            if (option.key().equals(PLUGIN)) {
                Plugins.load(List.of(folder.resolve(option.value())));
            } else if (OUTPUTS.contains(option.key())) {
                outputs.add(option);
            } else {
                readers.computeIfAbsent(
                                new Scope(option.station(), option.receiver()),
                                first -> new OptionReader(folder, notes))
                        .put(option.key(), option.value(), placeOf(option));
            }
        }
        OptionReader forAll = readers.remove(new Scope(ALL, ALL));
        common = forAll == null ? defaults : defaults.with(forAll.resolve());
        readers.forEach((scope, reader) -> narrowed.put(scope, reader.resolve().forward()));
        boolean hasFixedSeed = Stream.concat(Stream.of(common.forward(), common.reverse()), narrowed.values().stream())
                .anyMatch(Settings::hasFixedSeed);
        if (hasFixedSeed && replication.isLater() && !replication.mixesSeed()) {
            notes.accept(Hello.Replication.REPEATS);
        }
    }

    List<String> names() {
        return names;
    }

    /** Whether any option was given for one direction of a link. */
    boolean hasDirections() {
        return hasDirections;
    }

    /** The scopes that have options of their own. */
    Map<Scope, Settings> narrowed() {
        return narrowed;
    }

    /** The options for the frames of a sender on their way to a receiver, either of which may be all. */
    Settings of(int sender, int receiver, Direction direction) {
        Settings settings = common.of(direction);
        for (Scope scope : List.of(new Scope(sender, ALL), new Scope(ALL, receiver), new Scope(sender, receiver))) {
            settings = settings.with(narrowed.getOrDefault(scope, Settings.DEFAULTS));
        }
        if (!hasRunNumber) {
            return drawnSeed.with(settings);
        }
        return settings.hasFixedSeed() && !replication.mixesSeed()
                ? settings
                : settings.withSeedMixed(replication.salt());
    }

    /** A station's own capture has what it hears on shared air, and what it sends on a link. */
    void addOutputsTo(RunOutputs files, boolean isLink) {
        for (Hello.Option option : outputs) {
            boolean isForAll = option.station() == ALL;
            if (option.receiver() != ALL || (!isForAll && option.key().endsWith("summary"))) {
                throw new InputException(
                        placeOf(option)
                                + ": only a capture can be one station's, and neither it nor a summary one pair's. Give it for all.");
            }
            if (Captures.fileOf(option.value())
                    .filter(OutputFile.STANDARD_OUTPUT::equals)
                    .isPresent()) {
                throw new InputException(placeOf(option)
                        + ": Fadewire does not share the simulator's standard output. Name a file or a named pipe.");
            }
            boolean isFile = option.key().endsWith("summary")
                    || Captures.fileOf(option.value()).isPresent();
            String text = isFile && !option.value().isEmpty()
                    ? folder.resolve(option.value()).toString()
                    : option.value();
            files.add(new ScenarioFile.Output(
                    isForAll || !isLink
                            ? option.key()
                            : Direction.BOTH.get(option.station()).key() + "-" + option.key(),
                    isForAll || isLink ? text : text + ",heard-by=" + names.get(option.station()),
                    placeOf(option),
                    ""));
        }
    }

    /** Names a scope, as in {@code for node1 to node2}; empty for all. */
    String describe(Scope scope) {
        return (scope.sender == ALL ? "" : " of " + names.get(scope.sender))
                + (scope.receiver == ALL ? "" : " to " + names.get(scope.receiver));
    }

    private String placeOf(Hello.Option option) {
        return "the option " + option.key() + describe(new Scope(option.station(), option.receiver()));
    }

    private void check(Hello.Option option) {
        if (IntStream.of(option.station(), option.receiver())
                        .anyMatch(number -> number != ALL && number >= names.size())
                || (option.station() == option.receiver() && option.station() != ALL)) {
            throw new InputException("the option " + option.key()
                    + " is for a station that is not there, or for one to itself. Name two of the run's stations.");
        }
        List<String> known = Stream.of(OptionReader.KEYS, OUTPUTS, List.of(PLUGIN))
                .flatMap(List::stream)
                .toList();
        if (!known.contains(option.key())) {
            throw new InputException("unknown option '" + option.key() + "'. "
                    + Choices.nearest(option.key(), known)
                            .map(near -> "Did you mean '" + near + "'?")
                            .orElse("Use a link option's name without its dashes; 'fadewire link --help' lists them."));
        }
        if (DirectionPrefix.of(option.key()).directions().size() == 1) {
            hasDirections = true;
            if (option.station() != ALL || option.receiver() != ALL) {
                throw new InputException(placeOf(option)
                        + ": a station has no directions. Its options are for what it sends, so leave the prefix out.");
            }
        }
    }
}

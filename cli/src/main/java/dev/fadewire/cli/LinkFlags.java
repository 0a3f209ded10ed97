package dev.fadewire.cli;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.capture.Captures;
import dev.fadewire.bridge.internal.io.CallersRights;
import dev.fadewire.bridge.internal.scenario.DirectionPrefix;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.OptionReader;
import dev.fadewire.bridge.internal.scenario.Profiles;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.TimelineFiles;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The link options as flags: each for both directions, and again with {@code --forward-} and {@code --reverse-}. */
final class LinkFlags {
    private static final String CAPTURE = "capture";
    private static final String SUMMARY = "summary";

    private final Map<String, OptionSpec> flags = new LinkedHashMap<>();
    private final boolean hasOutputs;

    /** With {@code hasOutputs}, the command also takes {@code --capture} and {@code --summary}. */
    LinkFlags(boolean hasOutputs) {
        this.hasOutputs = hasOutputs;
    }

    /** Returns a random seed, as the default for options that give none. */
    static LinkSettings drawnSeed() {
        return LinkSettings.both(Settings.ofDrawnSeed());
    }

    void addTo(CommandSpec command) {
        for (DirectionPrefix direction : DirectionPrefix.ALL) {
            add(
                    direction,
                    OptionReader.PROFILE,
                    "NAME|FILE",
                    "Reads link options from a YAML file, or from a built-in profile: "
                            + String.join(", ", Profiles.BUILT_IN),
                    String.class);
            add(
                    direction,
                    OptionReader.NETEM,
                    "CLAUSES",
                    "Link options in the syntax of tc netem, as in 'delay 20ms loss gemodel 1% 30%'.",
                    String.class);
            for (Setting<?> setting : Setting.ALL) {
                add(direction, setting.key(), setting.placeholder(), setting.help(), String.class);
            }
            if (hasOutputs) {
                add(direction, CAPTURE, "WHERE", Captures.HELP, String[].class);
                add(direction, SUMMARY, "FILE", "Writes the counters as JSON at exit.", String.class);
            }
        }
        flags.values().forEach(command::addOption);
        command.usageMessage()
                .footer(
                        "",
                        "Each link option applies to both directions. For one alone, write it as in --forward-delay (A to B) or --reverse-delay.");
    }

    /** Returns the options that the flags give. */
    LinkSettings given() {
        return given(text -> text);
    }

    /** Like {@link #given()}, but first passes each value through a substitution, as {@code --sweep} needs. */
    LinkSettings given(UnaryOperator<String> substitute) {
        OptionReader reader = new OptionReader(Path.of(""), Terminal::note);
        OptionReader.KEYS.forEach(
                key -> texts(key).forEach(text -> reader.put(key, substitute.apply(text), "--" + key)));
        return CallersRights.withoutLeaking(reader::resolve);
    }

    /** Like {@link #given()}, with a random seed if none was given. */
    LinkSettings seeded() {
        return drawnSeed().with(given());
    }

    Outputs outputs() {
        Outputs outputs = new Outputs();
        DirectionPrefix.ALL.stream()
                .flatMap(direction -> texts(direction.prefix() + Setting.TIMELINE.key()).stream())
                .map(TimelineFiles::pathOf)
                .forEach(file -> outputs.protect("the timeline", file));
        for (DirectionPrefix direction : DirectionPrefix.ALL) {
            for (String key : List.of(direction.prefix() + CAPTURE, direction.prefix() + SUMMARY)) {
                texts(key).forEach(text -> outputs.add(new ScenarioFile.Output(key, text, "--" + key, "")));
            }
        }
        return outputs;
    }

    /** The first flag on the command line whose key starts like this. */
    Optional<String> findGiven(String prefix) {
        return flags.keySet().stream()
                .filter(key -> key.startsWith(prefix) && !texts(key).isEmpty())
                .findFirst()
                .map(key -> "--" + key);
    }

    private void add(DirectionPrefix direction, String key, String placeholder, String help, Class<?> type) {
        flags.put(
                direction.prefix() + key,
                OptionSpec.builder("--" + direction.prefix() + key)
                        .type(type)
                        .paramLabel(placeholder)
                        .description(help.replace("%", "%%").lines().toArray(String[]::new))
                        .hidden(direction.directions().size() == 1)
                        .build());
    }

    private List<String> texts(String key) {
        return requireNonNull(flags.get(key)).originalStringValues();
    }
}

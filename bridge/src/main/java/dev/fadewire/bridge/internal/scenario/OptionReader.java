package dev.fadewire.bridge.internal.scenario;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Netem;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Choices;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the link options from one source: a command line, a block of a file, or a request. netem's clauses override a
 * profile, and single options override both.
 */
public final class OptionReader {
    public static final String PROFILE = "profile";
    public static final String NETEM = "netem";

    /** Every key that it accepts. */
    public static final List<String> KEYS = Stream.concat(
                    Stream.of(PROFILE, NETEM), Setting.ALL.stream().map(Setting::key))
            .flatMap(DirectionPrefix::formsOf)
            .toList();

    /** The options that a file may write as a list or a block. */
    private static final List<Setting<?>> NESTED = List.of(Setting.POSITION, Setting.PHY, Setting.PATH_LOSS);

    /**
     * One option as it was written.
     *
     * @param block a profile's options, if they are inline and not named
     * @param place the location and the key, for errors
     * @param line the location alone; empty outside a file
     */
    private record Written(String text, @Nullable YamlNode block, String place, String line) {}

    private final Map<String, Written> byKey = new HashMap<>();
    private final Path folder;
    private final Consumer<String> notes;

    /** Files are looked for in {@code folder}. */
    public OptionReader(Path folder, Consumer<String> notes) {
        this.folder = folder;
        this.notes = notes;
    }

    /** Reads a block's link options, and refuses any other key that is not in {@code otherKeys}. */
    public static LinkSettings read(YamlNode block, List<String> otherKeys, Path folder, Consumer<String> notes) {
        OptionReader reader = new OptionReader(folder, notes);
        for (YamlNode.Entry entry : block.entries()) {
            if (KEYS.contains(entry.key()) && !otherKeys.contains(entry.key())) {
                boolean mayNest =
                        NESTED.stream().anyMatch(setting -> entry.key().endsWith(setting.key()));
                YamlNode value = entry.value();
                boolean isProfileBlock = entry.key().endsWith(PROFILE) && value.isBlock();
                reader.byKey.put(
                        entry.key(),
                        new Written(
                                isProfileBlock ? "" : mayNest ? value.flattened() : value.text(),
                                isProfileBlock ? value : null,
                                entry.place() + ": " + entry.key(),
                                entry.place()));
            } else if (!otherKeys.contains(entry.key())) {
                List<String> known =
                        Stream.concat(otherKeys.stream(), KEYS.stream()).toList();
                String fix = Choices.nearest(entry.key(), known)
                        .map(near -> "Did you mean '" + near + "'?")
                        .orElse("Use a link option's name; 'fadewire link --help' lists them.");
                throw new InputException(entry.place() + ": unknown key '" + entry.keyAsWritten() + "'. " + fix);
            }
        }
        return reader.resolve();
    }

    /** Adds an option. Errors about it are prefixed with {@code place}. */
    public void put(String key, String text, String place) {
        byKey.put(key, new Written(text, null, place, ""));
    }

    public LinkSettings resolve() {
        LinkSettings options = LinkSettings.NONE;
        options = over(
                options,
                PROFILE,
                written -> written.block == null
                        ? Profiles.load(written.text, folder, notes)
                        : Profiles.read(written.block, folder, notes));
        options = over(options, NETEM, written -> LinkSettings.both(Netem.translate(written.text, notes)));
        for (Setting<?> setting : Setting.ALL) {
            options = over(
                    options,
                    setting.key(),
                    written -> LinkSettings.both(Settings.DEFAULTS.with(setting, located(setting, written.text))));
        }
        TimelineNotes.of(options).forEach(notes);
        return options;
    }

    private LinkSettings over(LinkSettings base, String key, Function<Written, LinkSettings> parser) {
        LinkSettings options = base;
        for (DirectionPrefix direction : DirectionPrefix.ALL) {
            Written written = byKey.get(direction.prefix() + key);
            try {
                options = written == null
                        ? options
                        : options.with(parser.apply(written)
                                .map(settings -> settings.writtenAt(written.line))
                                .onlyFor(direction.directions()));
            } catch (InputException e) {
                throw e.at(requireNonNull(written).place());
            }
        }
        return options;
    }

    /** Makes a trace's path absolute, so that it stays valid in another process and in a recording. */
    private String located(Setting<?> setting, String text) {
        boolean isFile = (setting == Setting.TRACE || setting == Setting.TIMELINE) && !text.equalsIgnoreCase("none");
        return isFile ? folder.resolve(text).toAbsolutePath().normalize().toString() : text;
    }
}

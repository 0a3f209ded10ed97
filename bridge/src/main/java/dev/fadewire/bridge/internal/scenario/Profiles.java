package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Loads profiles, which are sets of link options: built-in ones by name, and others from a file. */
public final class Profiles {
    public static final List<String> BUILT_IN = List.of("ebert-willig", "geostationary", "slow-4g", "wifi-edge");

    private Profiles() {}

    static LinkSettings load(String name, Path folder, Consumer<String> notes) {
        String lower = name.toLowerCase(Locale.ROOT);
        Path file = folder.resolve(name);
        if (!BUILT_IN.contains(lower) && !Files.exists(file) && !name.contains(".") && !name.contains("/")) {
            throw Choices.unknown("profile", name, BUILT_IN);
        }
        return read(BUILT_IN.contains(lower) ? builtIn(lower) : YamlNode.read(file), file.resolveSibling(""), notes);
    }

    static LinkSettings read(YamlNode root, Path folder, Consumer<String> notes) {
        ScenarioFile.checkVersion(root);
        for (YamlNode.Entry entry : root.entries()) {
            if (entry.key().endsWith(OptionReader.PROFILE)) {
                throw new InputException(entry.place() + ": a profile cannot name another. Copy its options here.");
            }
        }
        return OptionReader.read(root, List.of("version"), folder, notes).map(Settings::asPreset);
    }

    private static YamlNode builtIn(String name) {
        return YamlNode.parse(name, TextFile.bundled(Profiles.class, "/profiles/" + name + ".yaml"));
    }
}

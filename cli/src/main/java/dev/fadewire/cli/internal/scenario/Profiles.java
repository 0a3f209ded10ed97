package dev.fadewire.cli.internal.scenario;

import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Link options under a name, or in a file. */
public final class Profiles {
    public static final List<String> BUILT_IN = List.of("ebert-willig", "geostationary", "slow-4g", "wifi-edge");

    private Profiles() {}

    static Options load(String name, Path folder, Consumer<String> notes) {
        String lower = name.toLowerCase(Locale.ROOT);
        Path file = folder.resolve(name);
        if (!BUILT_IN.contains(lower) && !Files.exists(file) && !name.contains(".") && !name.contains("/")) {
            throw Choices.unknown("profile", name, BUILT_IN);
        }
        return read(BUILT_IN.contains(lower) ? builtIn(lower) : Piece.read(file), file.resolveSibling(""), notes);
    }

    static Options read(Piece root, Path folder, Consumer<String> notes) {
        ScenarioFile.checkVersion(root);
        for (Piece.Entry entry : root.entries()) {
            if (entry.key().endsWith(OptionSheet.PROFILE)) {
                throw new InputException(entry.place() + ": a profile cannot name another. Copy its options here.");
            }
        }
        return OptionSheet.read(root, List.of("version"), folder, notes).map(Settings::asPreset);
    }

    private static Piece builtIn(String name) {
        return Piece.parse(name, TextFile.bundled(Profiles.class, "/profiles/" + name + ".yaml"));
    }
}

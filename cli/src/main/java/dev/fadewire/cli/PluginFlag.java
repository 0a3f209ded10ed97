package dev.fadewire.cli;

import dev.fadewire.emulator.internal.options.Plugins;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.OptionSpec;

/** The flag {@code --plugin}. It is read before all others, since the help and the other flags depend on the models that it adds. */
final class PluginFlag {
    private static final String NAME = "--plugin";

    private PluginFlag() {}

    static OptionSpec option() {
        return OptionSpec.builder(NAME)
                .type(String[].class)
                .paramLabel("JAR")
                .description("Loads the channel models in this jar. May be repeated.")
                .build();
    }

    /** What stands after {@code --} is a shell's command, and is not looked at. */
    static void loadFrom(String[] args) {
        List<Path> jars = new ArrayList<>();
        for (int i = 0; i < args.length && !args[i].equals("--"); i++) {
            if (args[i].startsWith(NAME + "=")) {
                jars.add(Path.of(args[i].substring(NAME.length() + 1)));
            } else if (args[i].equals(NAME) && i + 1 < args.length) {
                jars.add(Path.of(args[i + 1]));
            }
        }
        if (!jars.isEmpty()) {
            Plugins.load(jars);
        }
    }
}

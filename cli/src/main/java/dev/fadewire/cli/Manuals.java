package dev.fadewire.cli;

import dev.fadewire.analysis.internal.rare.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Writes the man pages and the shell completion for the archive, from the commands' own declarations. It is no API. */
public final class Manuals {
    private Manuals() {}

    /** The argument is the folder {@code share}. */
    public static void main(String[] args) throws IOException {
        CommandLine root = Main.commandLine(Workers::onThreads);
        Path pages = Files.createDirectories(Path.of(args[0], "man", "man1"));
        for (CommandLine command : Stream.concat(Stream.of(root), root.getSubcommands().values().stream())
                .toList()) {
            CommandSpec spec = command.getCommandSpec();
            Files.writeString(pages.resolve(spec.qualifiedName("-") + ".1"), page(spec));
        }
        Path completions = Files.createDirectories(Path.of(args[0], "bash-completion", "completions"));
        Files.writeString(completions.resolve("fadewire"), AutoComplete.bash("fadewire", root));
    }

    private static String page(CommandSpec spec) {
        StringBuilder page =
                new StringBuilder(".TH " + escaped(spec.qualifiedName("-").toUpperCase(Locale.ROOT))
                        + " 1 \"\" \"fadewire " + Main.version() + "\"\n");
        page.append(".SH NAME\n"
                + escaped(spec.qualifiedName("-") + " - "
                        + String.format(spec.usageMessage().description()[0])) + "\n");
        page.append(".SH SYNOPSIS\n"
                + escaped(spec.commandLine().getHelp().synopsis(0).strip()) + "\n");
        page.append(spec.subcommands().isEmpty() ? "" : ".SH COMMANDS\n");
        spec.subcommands()
                .forEach((name, command) -> page.append(entry(
                        "fadewire-" + name + "(1)",
                        command.getCommandSpec().usageMessage().description())));
        page.append(".SH OPTIONS\n");
        spec.positionalParameters()
                .forEach(parameter -> page.append(entry(parameter.paramLabel(), parameter.description())));
        spec.options().stream()
                .filter(option -> !option.hidden())
                .forEach(option -> page.append(entry(
                        option.longestName() + (option.typeInfo().isBoolean() ? "" : " " + option.paramLabel()),
                        option.description())));
        page.append(".PP\n"
                + escaped(String.format(String.join(" ", spec.usageMessage().footer()))
                        .strip()) + "\n");
        return page
                + ".SH EXIT STATUS\n0 if it is done, 1 if it has failed or found violations, and 2 for wrong usage or input.\n"
                + ".SH SEE ALSO\nThe manual, in share/fadewire/docs under the same prefix.\n";
    }

    private static String entry(String head, String[] lines) {
        return ".TP\n.B " + escaped(head) + "\n"
                + Stream.of(lines).flatMap(String::lines).map(Manuals::escaped).collect(Collectors.joining("\n.br\n"))
                + "\n";
    }

    private static String escaped(String text) {
        return "\\&" + text.replace("\\", "\\e").replace("-", "\\-");
    }
}

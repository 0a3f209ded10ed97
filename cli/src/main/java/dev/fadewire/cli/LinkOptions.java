package dev.fadewire.cli;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.capture.Captures;
import dev.fadewire.bridge.internal.relay.LinkPlan;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Setting;
import dev.fadewire.emulator.internal.link.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The link options as flags: each for both directions, and again with {@code --forward-} and {@code --reverse-}. */
final class LinkOptions {
    private static final String CAPTURE = "capture";
    private static final String SUMMARY = "summary";

    /** The directions that a flag is for. Those for one direction come last, and so override. */
    private record Scope(String prefix, List<Direction> directions) {}

    private static final List<Scope> SCOPES = List.of(
            new Scope("--", Direction.BOTH),
            new Scope("--forward-", List.of(Direction.FORWARD)),
            new Scope("--reverse-", List.of(Direction.REVERSE)));

    private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

    void addTo(CommandSpec command) {
        for (Scope scope : SCOPES) {
            for (Setting<?> setting : Setting.ALL) {
                add(scope, setting.key(), setting.placeholder(), setting.help(), String.class);
            }
            add(scope, CAPTURE, "WHERE", Captures.HELP, String[].class);
            add(scope, SUMMARY, "FILE", "Writes the counters as JSON at exit.", String.class);
        }
        flags.values().forEach(command::addOption);
        command.usageMessage()
                .footer(
                        "",
                        "Each link option applies to both directions. For one alone, write it as in --forward-delay"
                                + " (A to B) or --reverse-delay.");
    }

    /** The flags, on top of the command's own settings. A direction that has no seed gets a drawn one. */
    LinkPlan plan(Settings base) {
        Settings seeded = base.with(Setting.SEED, Integer.toString(new SplittableRandom().nextInt(1_000_000_000)));
        return new LinkPlan(
                LinkPlan.ONLY_LINK, settings(seeded, Direction.FORWARD), settings(seeded, Direction.REVERSE));
    }

    /** Reads the captures and summaries. */
    Outputs outputs() {
        Outputs outputs = new Outputs();
        for (Scope scope : SCOPES) {
            String[] captures = flag(scope, CAPTURE).getValue();
            for (String text : captures == null ? new String[0] : captures) {
                outputs.addCapture(scope.prefix() + CAPTURE, text, scope.directions());
            }
            text(scope, SUMMARY)
                    .ifPresent(file -> outputs.addSummary(scope.prefix() + SUMMARY, file, scope.directions()));
        }
        return outputs;
    }

    /** The first flag on the command line that starts like this. */
    Optional<String> findGiven(String prefix) {
        return flags.keySet().stream()
                .filter(name -> name.startsWith(prefix))
                .filter(name ->
                        !requireNonNull(flags.get(name)).originalStringValues().isEmpty())
                .findFirst();
    }

    private Settings settings(Settings base, Direction direction) {
        Settings settings = base;
        for (Scope scope : SCOPES) {
            for (Setting<?> setting : Setting.ALL) {
                Optional<String> text = text(scope, setting.key());
                if (text.isPresent() && scope.directions().contains(direction)) {
                    Settings before = settings;
                    settings =
                            Flag.read(scope.prefix() + setting.key(), text.get(), value -> before.with(setting, value));
                }
            }
        }
        return settings;
    }

    private void add(Scope scope, String key, String placeholder, String help, Class<?> type) {
        flags.put(
                scope.prefix() + key,
                OptionSpec.builder(scope.prefix() + key)
                        .type(type)
                        .paramLabel(placeholder)
                        .description(help.replace("%", "%%").lines().toArray(String[]::new))
                        .hidden(scope.directions().size() == 1)
                        .build());
    }

    private OptionSpec flag(Scope scope, String key) {
        return requireNonNull(flags.get(scope.prefix() + key));
    }

    private Optional<String> text(Scope scope, String key) {
        return Optional.ofNullable(flag(scope, key).getValue());
    }
}

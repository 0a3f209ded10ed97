package dev.fadewire.cli.internal.scenario;

import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/**
 * A scenario as a file, which docs/scenarios.md specifies.
 *
 * @param outputs the captures and summaries that it asks for
 */
public record ScenarioFile(Scenario scenario, OptionalLong durationNanos, List<Output> outputs) {
    private static final int VERSION = 1;
    private static final int MOST_LINKS = 1000;
    private static final Pattern LINK_NAME = Pattern.compile("[^/\\p{Cc}]{1,60}");
    private static final Pattern TOKEN = Pattern.compile("(?i),\\s*token\\s*=[^,]*");
    private static final List<String> CAPTURES = Scope.formsOf("capture").toList();
    private static final List<String> OUTPUTS =
            Stream.concat(CAPTURES.stream(), Scope.formsOf("summary")).toList();

    /**
     * A capture or a summary, by its key.
     *
     * @param link empty for all
     */
    public record Output(String key, String text, String place, String link) {}

    public static ScenarioFile read(Path file, Consumer<String> notes) {
        return new Reader(file.resolveSibling(""), notes).scenario(Piece.read(file));
    }

    /** Without tokens, and without captures and summaries, which a second run would write over. */
    public static String write(Scenario scenario) {
        Map<String, Object> links = new LinkedHashMap<>();
        for (Scenario.Link link : scenario.links()) {
            Map<String, Object> keys = new LinkedHashMap<>();
            keys.put("a", TOKEN.matcher(link.a()).replaceAll(""));
            keys.put("b", TOKEN.matcher(link.b()).replaceAll(""));
            keys.putAll(link.options().toKeys());
            links.put(link.name(), keys);
        }
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("version", VERSION);
        root.put("clock", scenario.clock().word());
        root.put("links", links);
        root.put(
                "timeline",
                scenario.timeline().stream().map(ScenarioFile::keysOf).toList());
        DumperOptions style = new DumperOptions();
        style.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        style.setSplitLines(false);
        return new Yaml(style).dump(root);
    }

    static void checkVersion(Piece root) {
        find(root, "version").ifPresent(version -> {
            if (version.as(text -> Units.count(text, 1, Integer.MAX_VALUE)) > VERSION) {
                throw new InputException(
                        version.place() + ": this Fadewire reads up to version " + VERSION + ". Use a newer one.");
            }
        });
    }

    private static Map<String, Object> keysOf(Step step) {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("at", Units.seconds(step.atNanos()));
        if (step.overNanos() > 0) {
            keys.put("over", Units.seconds(step.overNanos()));
        }
        if (step.forNanos() > 0) {
            keys.put("for", Units.seconds(step.forNanos()));
        }
        if (!step.links().isEmpty()) {
            keys.put("link", step.links().size() == 1 ? step.links().get(0) : new ArrayList<>(step.links()));
        }
        keys.putAll(step.options().toKeys());
        return keys;
    }

    private static Optional<Piece> find(Piece block, String key) {
        return block.entries().stream()
                .filter(entry -> entry.key().equals(key))
                .findFirst()
                .map(Piece.Entry::value);
    }

    private static Piece require(Piece block, String key, String example) {
        return find(block, key)
                .orElseThrow(() -> new InputException(
                        block.place() + ": '" + key + "' is missing. Add it, as in '" + example + "'."));
    }

    private static final class Reader {
        private final Path folder;
        private final Consumer<String> notes;
        private final List<Output> outputs = new ArrayList<>();

        Reader(Path folder, Consumer<String> notes) {
            this.folder = folder;
            this.notes = notes;
        }

        ScenarioFile scenario(Piece root) {
            checkVersion(root);
            Options defaults = options(root, "", OUTPUTS, "version", "clock", "duration", "links", "timeline");
            Piece block = require(root, "links", "links: {wifi: {a: tap:a, b: tap:b}}");
            if (block.entries().isEmpty() || block.entries().size() > MOST_LINKS) {
                throw new InputException(block.place() + ": there are "
                        + block.entries().size() + " links. Give 1 to " + MOST_LINKS + ".");
            }
            List<Scenario.Link> links = block.entries().stream().map(this::link).toList();
            List<Piece> steps = find(root, "timeline").map(Piece::items).orElse(List.of());
            Scenario scenario = new Scenario(
                    links,
                    steps.stream().map(step -> step(step, links)).toList(),
                    find(root, "clock").map(clock -> clock.as(ClockMode::parse)).orElse(ClockMode.REAL_TIME));
            OptionalLong durationNanos = find(root, "duration").stream()
                    .mapToLong(duration -> duration.as(Units::positiveNanos))
                    .findFirst();
            return new ScenarioFile(scenario.with(defaults, Options.NONE), durationNanos, outputs);
        }

        private Scenario.Link link(Piece.Entry entry) {
            if (!LINK_NAME.matcher(entry.keyAsWritten()).matches()) {
                throw new InputException(
                        entry.place() + ": this cannot name a link. Use 1 to 60 characters, and no slash.");
            }
            Options options = options(entry.value(), entry.keyAsWritten(), CAPTURES, "a", "b");
            return new Scenario.Link(entry.keyAsWritten(), end(entry.value(), "a"), end(entry.value(), "b"), options);
        }

        private static String end(Piece link, String key) {
            Piece end = require(link, key, key + ": tap:air");
            end.as(Endpoints::parse);
            return end.text();
        }

        private Step step(Piece block, List<Scenario.Link> links) {
            Options options = options(block, "", List.of(), "at", "over", "for", "link");
            if (options.isEmpty()) {
                throw new InputException(
                        block.place() + ": this step changes nothing. Add an option, as in 'outage: on'.");
            }
            Map<String, String> names = links.stream()
                    .collect(Collectors.toMap(link -> link.name().toLowerCase(Locale.ROOT), Scenario.Link::name));
            return new Step(
                    require(block, "at", "at: 10s").as(Units::nanos),
                    find(block, "over")
                            .map(time -> time.as(Units::positiveNanos))
                            .orElse(0L),
                    find(block, "for")
                            .map(time -> time.as(Units::positiveNanos))
                            .orElse(0L),
                    find(block, "link").map(Piece::items).orElse(List.of()).stream()
                            .map(name -> name.as(text -> Choices.pick("link", text, names)))
                            .toList(),
                    options,
                    block.place());
        }

        private Options options(Piece block, String link, List<String> outputKeys, String... ownKeys) {
            for (Piece.Entry entry : block.entries()) {
                if (outputKeys.contains(entry.key())) {
                    entry.value()
                            .items()
                            .forEach(item -> outputs.add(new Output(entry.key(), item.text(), item.place(), link)));
                }
            }
            return OptionSheet.read(
                    block,
                    Stream.concat(Stream.of(ownKeys), outputKeys.stream()).toList(),
                    folder,
                    notes);
        }
    }
}

package dev.fadewire.cli.internal.scenario;

import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.link.Plan;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Reads one scenario file. Each error names its line. */
final class ScenarioReader {
    private static final int MOST_LINKS = 1000;
    private static final int MOST_STATIONS = 10_000;
    private static final Pattern LINK_NAME = Pattern.compile("[^/\\p{Cc}]{1,60}");
    private static final Pattern STATION_NAME = Pattern.compile("\\p{Alpha}[\\w-]{0,54}");
    private static final List<String> CAPTURES = Scope.formsOf("capture").toList();
    private static final List<String> OUTPUTS =
            Stream.concat(CAPTURES.stream(), Scope.formsOf("summary")).toList();

    private final Path folder;
    private final boolean needsEndpoints;
    private final Consumer<String> notes;
    private final List<ScenarioFile.Output> outputs = new ArrayList<>();
    private final List<Scenario.Member> stations = new ArrayList<>();

    /** The stations that each name stands for, by that name in lower case. */
    private final Map<String, List<String>> stationsByName = new HashMap<>();

    /** Steps that name the same share one list, since a name may stand for thousands. */
    private final Map<List<String>, List<String>> audiences = new HashMap<>();

    ScenarioReader(Path folder, boolean needsEndpoints, Consumer<String> notes) {
        this.folder = folder;
        this.needsEndpoints = needsEndpoints;
        this.notes = notes;
    }

    ScenarioFile read(Piece root) {
        ScenarioFile.checkVersion(root);
        addOutputs(root, OUTPUTS, "", "");
        Options defaults =
                options(root, OUTPUTS, "version", "clock", "duration", "links", "stations", "timeline", Flows.TRAFFIC);
        root.find("stations").ifPresent(this::addStations);
        List<Scenario.Link> links = stations.isEmpty() || root.find("links").isPresent()
                ? links(root.require("links", "links: {wifi: {a: tap:a, b: tap:b}}"))
                : List.of();
        Map<String, List<String>> linksByName = links.stream()
                .collect(Collectors.toMap(link -> link.name().toLowerCase(Locale.ROOT), link -> List.of(link.name())));
        List<Step> steps = root.find("timeline").map(Piece::items).orElse(List.of()).stream()
                .map(step -> step(step, linksByName))
                .toList();
        ClockMode clock =
                root.find("clock").map(mode -> mode.as(ClockMode::parse)).orElse(ClockMode.REAL_TIME);
        return new ScenarioFile(
                new Scenario(links, stations, steps, clock).with(defaults, Options.NONE),
                root.find("duration").stream()
                        .mapToLong(duration -> duration.as(Units::positiveNanos))
                        .findFirst(),
                root.find(Flows.TRAFFIC).map(traffic -> traffic.as(Flows::check)),
                outputs);
    }

    private List<Scenario.Link> links(Piece block) {
        if (block.entries().isEmpty() || block.entries().size() > MOST_LINKS) {
            throw new InputException(
                    block.place() + ": there are " + block.entries().size() + " links. Give 1 to " + MOST_LINKS + ".");
        }
        return block.entries().stream().map(this::link).toList();
    }

    private Scenario.Link link(Piece.Entry entry) {
        if (!LINK_NAME.matcher(entry.keyAsWritten()).matches()) {
            throw new InputException(
                    entry.place() + ": this cannot name a link. Use 1 to 60 characters, and no slash.");
        }
        Piece block = entry.value();
        addOutputs(block, CAPTURES, entry.keyAsWritten(), "");
        Options options = options(block, CAPTURES, "a", "b", Flows.TRAFFIC, Flows.REVERSE_TRAFFIC);
        return new Scenario.Link(
                entry.keyAsWritten(), endpoint(block, "a"), endpoint(block, "b"), options, traffic(block));
    }

    private void addStations(Piece block) {
        block.entries().forEach(this::addStation);
        if (stations.size() < 2) {
            throw new InputException(block.place() + ": a medium needs at least two stations. Add another.");
        }
        Map<String, Object> destinations = new HashMap<>(Flows.GROUPS);
        stations.forEach(station -> destinations.put(station.name().toLowerCase(Locale.ROOT), station));
        block.entries()
                .forEach(entry -> entry.value()
                        .find(Flows.TO)
                        .ifPresent(to -> to.as(text -> Choices.pick("station", text, destinations))));
    }

    /** With {@code count}, it stands for so many, numbered from 1. */
    private void addStation(Piece.Entry entry) {
        if (!STATION_NAME.matcher(entry.keyAsWritten()).matches() || Flows.GROUPS.containsKey(entry.key())) {
            throw new InputException(
                    entry.place()
                            + ": this cannot name a station. Start with a letter, go on with letters, digits, _ and -, and avoid 'all' and 'nearest'.");
        }
        Piece block = entry.value();
        for (Piece.Entry key : block.entries()) {
            if (Scope.of(key.key()).directions().size() == 1) {
                throw new InputException(key.place()
                        + ": a station has no directions. Its options are for what it sends, so leave the prefix out.");
            }
        }
        Settings settings = options(block, List.of("capture"), "endpoint", "count", Flows.TRAFFIC, Flows.TO)
                .forward();
        Optional<Long> count = block.find("count")
                .map(number -> number.as(text -> Units.count(text, 1, MOST_STATIONS - stations.size())));
        if (count.isPresent() && needsEndpoints) {
            throw new InputException(block.place()
                    + ": count is for simulations. For a live run, give each station a block with its own endpoint.");
        }
        List<String> names = count.map(last -> LongStream.rangeClosed(1, last)
                        .mapToObj(number -> entry.keyAsWritten() + number)
                        .toList())
                .orElse(List.of(entry.keyAsWritten()));
        for (String name : names) {
            if (stationsByName.put(name.toLowerCase(Locale.ROOT), List.of(name)) != null) {
                throw new InputException(
                        entry.place() + ": there is a station '" + name + "' already. Choose another name.");
            }
        }
        stationsByName.putIfAbsent(entry.key(), names);
        addOutputs(block, List.of("capture"), Plan.MEDIUM, ",heard-by=" + names.get(0));
        String endpoint = endpoint(block, "endpoint");
        Map<String, String> traffic = traffic(block);
        names.forEach(name -> stations.add(new Scenario.Member(name, endpoint, settings, traffic)));
    }

    private String endpoint(Piece block, String key) {
        if (!needsEndpoints) {
            return "";
        }
        Piece end = block.require(key, key + ": tap:air");
        end.as(Endpoints::parse);
        return end.text();
    }

    private static Map<String, String> traffic(Piece block) {
        Map<String, String> keys = new HashMap<>();
        for (String key : List.of(Flows.TRAFFIC, Flows.REVERSE_TRAFFIC)) {
            block.find(key).ifPresent(traffic -> keys.put(key, traffic.as(Flows::check)));
        }
        block.find(Flows.TO).ifPresent(to -> keys.put(Flows.TO, to.text()));
        return keys;
    }

    private Step step(Piece block, Map<String, List<String>> linksByName) {
        Options options = options(block, List.of(), "at", "over", "for", "link", "station");
        if (options.isEmpty()) {
            throw new InputException(block.place() + ": this step changes nothing. Add an option, as in 'outage: on'.");
        }
        return new Step(
                block.require("at", "at: 10s").as(Units::nanos),
                block.find("over").map(time -> time.as(Units::positiveNanos)).orElse(0L),
                block.find("for").map(time -> time.as(Units::positiveNanos)).orElse(0L),
                names(block, "link", linksByName),
                names(block, "station", stationsByName),
                options,
                block.place());
    }

    private List<String> names(Piece step, String key, Map<String, List<String>> known) {
        List<Piece> written = step.find(key).map(Piece::items).orElse(List.of());
        return audiences.computeIfAbsent(
                Stream.concat(Stream.of(key), written.stream().map(Piece::text)).toList(),
                first -> written.stream()
                        .flatMap(name -> name.as(text -> Choices.pick(key, text, known)).stream())
                        .toList());
    }

    private void addOutputs(Piece block, List<String> keys, String link, String suffix) {
        for (Piece.Entry entry : block.entries()) {
            if (keys.contains(entry.key())) {
                entry.value()
                        .items()
                        .forEach(item -> outputs.add(
                                new ScenarioFile.Output(entry.key(), item.text() + suffix, item.place(), link)));
            }
        }
    }

    private Options options(Piece block, List<String> outputKeys, String... ownKeys) {
        return OptionSheet.read(
                block, Stream.concat(Stream.of(ownKeys), outputKeys.stream()).toList(), folder, notes);
    }
}

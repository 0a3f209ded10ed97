package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Reads one scenario file. Each error names its line. */
final class ScenarioReader {
    private static final int MOST_LINKS = 1000;
    private static final int MOST_STATIONS = 10_000;
    private static final List<String> CAPTURES =
            DirectionPrefix.formsOf("capture").toList();
    private static final List<String> OUTPUTS =
            Stream.concat(CAPTURES.stream(), DirectionPrefix.formsOf("summary")).toList();

    private final Path folder;
    private final boolean needsEndpoints;
    private final Consumer<String> notes;
    private final List<ScenarioFile.Output> outputs = new ArrayList<>();
    private final List<ScenarioSpec.Station> stations = new ArrayList<>();

    /** The stations that each name stands for, by that name in lower case. */
    private final Map<String, List<String>> stationsByName = new HashMap<>();

    /** Steps that name the same stations share one list, since one name may stand for thousands of stations. */
    private final Map<List<String>, List<String>> sharedNameLists = new HashMap<>();

    ScenarioReader(Path folder, boolean needsEndpoints, Consumer<String> notes) {
        this.folder = folder;
        this.needsEndpoints = needsEndpoints;
        this.notes = notes;
    }

    ScenarioFile read(YamlNode root) {
        ScenarioFile.checkVersion(root);
        addOutputs(root, OUTPUTS, "", "");
        // As one value, the key is the link option that names a measured trace.
        Optional<YamlNode> stepList = root.find("timeline").filter(timeline -> !timeline.isText());
        List<String> rootKeys = stepList.isEmpty()
                ? OUTPUTS
                : Stream.concat(OUTPUTS.stream(), Stream.of("timeline")).toList();
        LinkSettings defaults =
                options(root, rootKeys, "version", "clock", "duration", "links", "stations", Flows.TRAFFIC);
        root.find("stations").ifPresent(this::addStations);
        List<ScenarioSpec.Link> links = stations.isEmpty() || root.find("links").isPresent()
                ? links(root.require("links", "links: {wifi: {a: tap:a, b: tap:b}}"))
                : List.of();
        Map<String, List<String>> linksByName = links.stream()
                .collect(Collectors.toMap(link -> link.name().toLowerCase(Locale.ROOT), link -> List.of(link.name())));
        List<Step> steps = stepList.map(YamlNode::items).orElse(List.of()).stream()
                .map(step -> step(step, linksByName))
                .toList();
        ClockMode clock =
                root.find("clock").map(mode -> mode.as(ClockMode::parse)).orElse(ClockMode.REAL_TIME);
        return new ScenarioFile(
                new ScenarioSpec(links, stations, steps, clock).with(defaults, LinkSettings.NONE),
                root.find("duration").stream()
                        .mapToLong(duration -> duration.as(Units::positiveNanos))
                        .findFirst(),
                root.find(Flows.TRAFFIC).map(traffic -> traffic.as(Flows::check)),
                outputs);
    }

    private List<ScenarioSpec.Link> links(YamlNode block) {
        if (block.entries().isEmpty() || block.entries().size() > MOST_LINKS) {
            throw new InputException(
                    block.place() + ": there are " + block.entries().size() + " links. Give 1 to " + MOST_LINKS + ".");
        }
        return block.entries().stream().map(this::link).toList();
    }

    private ScenarioSpec.Link link(YamlNode.Entry entry) {
        checkName(entry, ScenarioSpec::checkLinkName);
        YamlNode block = entry.value();
        addOutputs(block, CAPTURES, entry.keyAsWritten(), "");
        LinkSettings options = options(block, CAPTURES, "a", "b", "attach", Flows.TRAFFIC, Flows.REVERSE_TRAFFIC);
        return new ScenarioSpec.Link(entry.keyAsWritten(), ends(block), options, traffic(block));
    }

    private void addStations(YamlNode block) {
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

    /** Adds a station, or with {@code count} that many stations, numbered from 1. */
    private void addStation(YamlNode.Entry entry) {
        checkName(entry, ScenarioSpec::checkStationName);
        YamlNode block = entry.value();
        for (YamlNode.Entry key : block.entries()) {
            if (DirectionPrefix.of(key.key()).directions().size() == 1) {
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
        names.forEach(name -> stations.add(new ScenarioSpec.Station(name, endpoint, settings, traffic)));
    }

    private Ends ends(YamlNode block) {
        Optional<YamlNode> attach = block.find("attach");
        if (attach.isPresent()
                && (block.find("a").isPresent() || block.find("b").isPresent())) {
            throw new InputException(
                    attach.get().place() + ": attach stands in place of a and b. Keep either it or them.");
        }
        return attach.map(name -> name.as(Ends::attachedTo))
                .orElseGet(() -> Ends.between(endpoint(block, "a"), endpoint(block, "b")));
    }

    private String endpoint(YamlNode block, String key) {
        if (!needsEndpoints) {
            return block.find(key).map(YamlNode::flattened).orElse("");
        }
        YamlNode end = block.require(key, key + ": tap:air");
        end.as(Endpoints::parse);
        return end.text();
    }

    private static Map<String, String> traffic(YamlNode block) {
        Map<String, String> keys = new HashMap<>();
        for (String key : List.of(Flows.TRAFFIC, Flows.REVERSE_TRAFFIC)) {
            block.find(key).ifPresent(traffic -> keys.put(key, traffic.as(Flows::check)));
        }
        block.find(Flows.TO).ifPresent(to -> keys.put(Flows.TO, to.text()));
        return keys;
    }

    private Step step(YamlNode block, Map<String, List<String>> linksByName) {
        LinkSettings options = options(block, List.of(), "at", "over", "for", "link", "station");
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

    private List<String> names(YamlNode step, String key, Map<String, List<String>> known) {
        List<YamlNode> written = step.find(key).map(YamlNode::items).orElse(List.of());
        return sharedNameLists.computeIfAbsent(
                Stream.concat(Stream.of(key), written.stream().map(YamlNode::text))
                        .toList(),
                first -> written.stream()
                        .flatMap(name -> name.as(text -> Choices.pick(key, text, known)).stream())
                        .toList());
    }

    private void addOutputs(YamlNode block, List<String> keys, String link, String suffix) {
        for (YamlNode.Entry entry : block.entries()) {
            if (keys.contains(entry.key())) {
                entry.value()
                        .items()
                        .forEach(item -> outputs.add(
                                new ScenarioFile.Output(entry.key(), item.text() + suffix, item.place(), link)));
            }
        }
    }

    private LinkSettings options(YamlNode block, List<String> outputKeys, String... ownKeys) {
        return OptionReader.read(
                block, Stream.concat(Stream.of(ownKeys), outputKeys.stream()).toList(), folder, notes);
    }

    private static void checkName(YamlNode.Entry entry, Consumer<String> check) {
        try {
            check.accept(entry.keyAsWritten());
        } catch (InputException e) {
            throw e.at(entry.place());
        }
    }
}

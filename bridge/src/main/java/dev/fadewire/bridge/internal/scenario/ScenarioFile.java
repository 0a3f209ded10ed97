package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.bridge.internal.io.CallersRights;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.FileRights;
import dev.fadewire.emulator.internal.options.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/**
 * A scenario as a file, which docs/scenarios.md specifies.
 *
 * @param traffic what senders offer in a simulation, unless they have their own
 * @param outputs the captures and summaries that it asks for
 */
public record ScenarioFile(
        ScenarioSpec scenario, OptionalLong durationNanos, Optional<String> traffic, List<Output> outputs) {
    private static final int VERSION = 1;
    private static final Pattern TOKEN = Pattern.compile("(?i),\\s*token\\s*=[^,]*");

    /**
     * A capture or a summary that the file asks for.
     *
     * @param link the link that it covers; empty for all
     * @param rights the permissions with which it is written
     */
    public record Output(String key, String text, String place, String link, FileRights rights) {
        /** Uses the current {@link FileRights}. */
        public Output(String key, String text, String place, String link) {
            this(key, text, place, link, FileRights.current());
        }
    }

    /** Reads a file for a live run, in which every link and station needs its endpoints. */
    public static ScenarioFile read(Path file, Consumer<String> notes) {
        return read(file, true, notes);
    }

    public static ScenarioFile readForSimulation(Path file, Consumer<String> notes) {
        return read(file, false, notes);
    }

    private static ScenarioFile read(Path file, boolean needsEndpoints, Consumer<String> notes) {
        YamlNode root = YamlNode.read(file);
        return CallersRights.get()
                .during(() -> new ScenarioReader(file.resolveSibling(""), needsEndpoints, notes).read(root));
    }

    /**
     * Returns the scenario as YAML. It omits tokens, which are secret, and outputs, which a second run would overwrite.
     */
    public static String write(ScenarioSpec scenario) {
        Map<String, Object> links = new LinkedHashMap<>();
        scenario.links()
                .forEach(link -> links.put(
                        link.name(),
                        keysOf(
                                Map.of(
                                        "a",
                                        link.ends().a(),
                                        "b",
                                        link.ends().b(),
                                        "attach",
                                        link.ends().attach()),
                                link.options(),
                                link.traffic())));
        Map<String, Object> stations = new LinkedHashMap<>();
        scenario.stations()
                .forEach(station -> stations.put(
                        station.name(),
                        keysOf(
                                Map.of("endpoint", station.endpoint()),
                                LinkSettings.both(station.settings()),
                                station.traffic())));
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("version", VERSION);
        root.put("clock", scenario.clock().word());
        root.put("links", links);
        root.put("stations", stations);
        root.values().removeIf(Map.of()::equals);
        root.put(
                "timeline",
                scenario.timelineWithResets().stream().map(ScenarioFile::keysOf).toList());
        return dump(root);
    }

    /** Returns the options as the YAML of a profile. */
    public static String write(LinkSettings options) {
        Map<String, Object> root = new LinkedHashMap<>(Map.of("version", VERSION));
        root.putAll(options.toKeys());
        return dump(root);
    }

    static void checkVersion(YamlNode root) {
        root.find("version").ifPresent(version -> {
            if (version.as(text -> Units.count(text, 1, Integer.MAX_VALUE)) > VERSION) {
                throw new InputException(
                        version.place() + ": this Fadewire reads up to version " + VERSION + ". Use a newer one.");
            }
        });
    }

    private static String dump(Map<String, Object> root) {
        DumperOptions style = new DumperOptions();
        style.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        style.setSplitLines(false);
        return new Yaml(style).dump(root);
    }

    private static Map<String, Object> keysOf(
            Map<String, String> endpoints, LinkSettings options, Map<String, String> traffic) {
        Map<String, Object> keys = new LinkedHashMap<>();
        new TreeMap<>(endpoints)
                .forEach((key, text) -> keys.put(key, TOKEN.matcher(text).replaceAll("")));
        keys.values().removeIf(""::equals);
        keys.putAll(options.toKeys());
        keys.putAll(new TreeMap<>(traffic));
        return keys;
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
        putNames(keys, "link", step.links());
        putNames(keys, "station", step.stations());
        keys.putAll(step.options().toKeys());
        return keys;
    }

    private static void putNames(Map<String, Object> keys, String key, List<String> names) {
        if (!names.isEmpty()) {
            keys.put(key, names.size() == 1 ? names.get(0) : new ArrayList<>(names));
        }
    }
}

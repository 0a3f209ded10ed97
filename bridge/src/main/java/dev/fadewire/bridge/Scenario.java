package dev.fadewire.bridge;

import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.scenario.Ends;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.LinkOptions;
import dev.fadewire.emulator.StationOptions;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Links, stations that share the air, and their timeline, for a {@link VirtualNetwork} or a {@link LiveNetwork} to run. Immutable.
 *
 * <p>Frames enter and leave at ports. A link called {@code wifi} has the ports {@code wifi.a} and {@code wifi.b}, and a station is
 * a port of its own name. The ports of a link called {@code link} are just {@code a} and {@code b}.
 */
public final class Scenario {
    private static final System.Logger LOG = System.getLogger(Scenario.class.getName());

    private final ScenarioSpec spec;
    private final List<Plan> plans;
    private final Ports ports;
    private final Optional<Duration> duration;

    Scenario(ScenarioSpec spec, Optional<Duration> duration) {
        this.spec = spec;
        this.duration = duration;
        plans = spec.plans();
        ports = new Ports(plans);
    }

    /**
     * Reads a scenario file, as {@code fadewire run} does. Its captures and summaries are not written, and the {@link System.Logger}
     * of this class warns of each.
     *
     * @throws IllegalArgumentException if the file cannot be read or is wrong; the message has the line and the fix
     */
    public static Scenario load(Path file) {
        ScenarioFile read = ScenarioFile.readForSimulation(file, note -> LOG.log(System.Logger.Level.INFO, note));
        read.outputs()
                .forEach(output -> LOG.log(
                        System.Logger.Level.WARNING,
                        output.place() + ": only the fadewire command writes a " + output.key()
                                + ". Use onFate or counts here."));
        return new Scenario(
                read.scenario(),
                read.durationNanos().stream().mapToObj(Duration::ofNanos).findFirst());
    }

    /** Returns a builder that has no links and no stations yet. */
    public static Builder builder() {
        return new Builder();
    }

    /** The names of all ports: those of the links, and then the stations. */
    public List<String> ports() {
        return ports.names();
    }

    /** Returns the duration that the scenario file gives, if any. A network does not stop by itself after it. */
    public Optional<Duration> duration() {
        return duration;
    }

    static Scenario ofLink(String a, String b, Map<String, String> forward, Map<String, String> reverse) {
        return new Scenario(
                ScenarioSpec.of(
                        a, b, new LinkSettings(Settings.of(forward), Settings.of(reverse)), ClockMode.REAL_TIME),
                Optional.empty());
    }

    ScenarioSpec spec() {
        return spec;
    }

    List<Plan> plans() {
        return plans;
    }

    Ports index() {
        return ports;
    }

    /** Collects the links and stations. Not thread-safe. */
    public static final class Builder {
        private final Map<String, LinkSettings> links = new LinkedHashMap<>();
        private final Map<String, Settings> stations = new LinkedHashMap<>();
        private final Map<String, String> endpoints = new HashMap<>();
        private Settings common = Settings.DEFAULTS;

        private Builder() {}

        /** Sets defaults, such as the seed, for every link and station that does not give its own value. */
        public Builder defaults(LinkOptions options) {
            common = Settings.of(options.toMap());
            return this;
        }

        /** Adds a link, with options for the frames from its end A and for those from B. */
        public Builder link(String name, LinkOptions forward, LinkOptions reverse) {
            ScenarioSpec.checkLinkName(name);
            requireNew(name, links.keySet());
            links.put(name, new LinkSettings(Settings.of(forward.toMap()), Settings.of(reverse.toMap())));
            return this;
        }

        /** Adds a station. All stations share one medium, and there must be at least two. */
        public Builder station(String name, StationOptions options) {
            ScenarioSpec.checkStationName(name);
            requireNew(name, stations.keySet());
            stations.put(name, Settings.of(options.toMap()));
            return this;
        }

        /** Gives a port the endpoint that a {@link LiveNetwork} opens for it, such as {@code udp:0} or {@code tap:air@host}. */
        public Builder endpoint(String port, String endpoint) {
            Endpoints.parse(endpoint);
            endpoints.put(port, endpoint);
            return this;
        }

        /** Builds the scenario, and throws {@link IllegalArgumentException} if its options conflict. */
        public Scenario build() {
            if (stations.size() == 1 || (stations.isEmpty() && links.isEmpty())) {
                throw new InputException("a scenario needs a link, and shared air at least two stations. Add one.");
            }
            List<ScenarioSpec.Link> allLinks = new ArrayList<>();
            links.forEach((name, options) -> allLinks.add(new ScenarioSpec.Link(
                    name,
                    Ends.between(
                            endpoints.getOrDefault(Plan.nameOfEnd(name, "a"), ""),
                            endpoints.getOrDefault(Plan.nameOfEnd(name, "b"), "")),
                    options,
                    Map.of())));
            List<ScenarioSpec.Station> allStations = new ArrayList<>();
            stations.forEach((name, options) -> allStations.add(
                    new ScenarioSpec.Station(name, endpoints.getOrDefault(name, ""), options, Map.of())));
            Scenario scenario = new Scenario(
                    new ScenarioSpec(allLinks, allStations, List.of(), ClockMode.REAL_TIME)
                            .with(LinkSettings.both(common), LinkSettings.NONE),
                    Optional.empty());
            endpoints.keySet().forEach(scenario.ports::find);
            return scenario;
        }

        private static void requireNew(String name, Set<String> taken) {
            if (taken.stream().anyMatch(name::equalsIgnoreCase)) {
                throw new InputException("there is a '" + name + "' already. Choose another name.");
            }
        }
    }
}

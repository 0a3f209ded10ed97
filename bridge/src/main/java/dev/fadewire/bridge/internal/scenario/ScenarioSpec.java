package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.AttachedInterface;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.PortTimeline;
import dev.fadewire.emulator.internal.options.plan.TimelineCheck;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Links, the stations of one medium, and what happens to them over time. Each live command makes one, so that any run can be recorded. */
public record ScenarioSpec(List<Link> links, List<Station> stations, List<Step> timeline, ClockMode clock) {
    private static final Pattern LINK_NAME = Pattern.compile("[^/\\p{Cc}]{1,60}");

    private static final Pattern STATION_NAME = Pattern.compile("\\p{Alpha}[\\w-]{0,54}");

    /**
     * One link, with its options.
     *
     * @param traffic the keys {@code traffic} and {@code reverse-traffic}, where given
     */
    public record Link(String name, Ends ends, LinkSettings options, Map<String, String> traffic) {}

    /**
     * One station.
     *
     * @param traffic the keys {@code traffic} and {@code to}, where given
     */
    public record Station(String name, String endpoint, Settings settings, Map<String, String> traffic) {
        private Settings settingsWithMac() {
            return Settings.DEFAULTS.with(Setting.MAC, "dcf").with(settings);
        }
    }

    public static void checkLinkName(String name) {
        if (!LINK_NAME.matcher(name).matches()) {
            throw new InputException("this cannot name a link. Use 1 to 60 characters, and no slash.");
        }
    }

    public static void checkStationName(String name) {
        if (!STATION_NAME.matcher(name).matches() || Flows.GROUPS.containsKey(name.toLowerCase(Locale.ROOT))) {
            throw new InputException(
                    "this cannot name a station. Start with a letter, go on with letters, digits, _ and -, and avoid 'all' and 'nearest'.");
        }
    }

    /** Returns a scenario of one link and no timeline. */
    public static ScenarioSpec of(String a, String b, LinkSettings options, ClockMode clock) {
        return of(Ends.between(a, b), options, clock);
    }

    public static ScenarioSpec of(Ends ends, LinkSettings options, ClockMode clock) {
        return new ScenarioSpec(
                List.of(new Link(Plan.ONLY_LINK, ends, options, Map.of())), List.of(), List.of(), clock);
    }

    /** Returns a scenario of one receiver and this many senders, all at the same position. */
    public static ScenarioSpec ofSenders(int count) {
        List<Station> stations = IntStream.rangeClosed(0, count)
                .mapToObj(number ->
                        new Station(number == 0 ? "receiver" : "sender" + number, "", Settings.DEFAULTS, Map.of()))
                .toList();
        return new ScenarioSpec(List.of(), stations, List.of(), ClockMode.REAL_TIME);
    }

    /**
     * Returns a copy with defaults and overrides for the options of every link and station. Stations use the forward
     * ones.
     */
    public ScenarioSpec with(LinkSettings defaults, LinkSettings overrides) {
        return new ScenarioSpec(
                links.stream()
                        .map(link -> new Link(
                                link.name,
                                link.ends,
                                defaults.with(link.options).with(overrides),
                                link.traffic))
                        .toList(),
                stations.stream()
                        .map(station -> new Station(
                                station.name,
                                station.endpoint,
                                defaults.forward().with(station.settings).with(overrides.forward()),
                                station.traffic))
                        .toList(),
                timeline,
                clock);
    }

    /** Returns a copy with these steps appended. */
    public ScenarioSpec with(List<Step> steps) {
        return new ScenarioSpec(
                links,
                stations,
                Stream.concat(timeline.stream(), steps.stream()).toList(),
                clock);
    }

    public ScenarioSpec with(ClockMode otherClock) {
        return new ScenarioSpec(links, stations, timeline, otherClock);
    }

    public List<String> linkNames() {
        return links.stream().map(Link::name).toList();
    }

    public List<String> stationNames() {
        return stations.stream().map(Station::name).toList();
    }

    /** Returns a plan for each link, followed by one for the medium if there are stations. */
    public List<Plan> plans() {
        TimelineBuilder builder = new TimelineBuilder(timeline);
        List<Plan> plans = new ArrayList<>();
        for (Link link : links) {
            plans.add(Plan.link(link.name, link.options.forward(), link.options.reverse(), timelinesOf(link, builder)));
        }
        if (!stations.isEmpty()) {
            plans.add(new Plan(
                    Plan.MEDIUM,
                    stations.stream()
                            .map(station -> new Plan.Port(station.name, station.settingsWithMac()))
                            .toList(),
                    timelinesOfStations(builder)));
        }
        TimelineCheck.check(plans);
        return plans;
    }

    /** Returns the timeline with explicit steps for the options that each preset resets. See {@link PresetResets}. */
    List<Step> timelineWithResets() {
        PresetResets resets = new PresetResets(this);
        return timeline.stream()
                .flatMap(step -> Stream.concat(
                        Stream.of(step).filter(own -> !own.options().toKeys().isEmpty()), resets.of(step).stream()))
                .toList();
    }

    /** Pairs each plan with its parsed endpoints. This validates the scenario without opening anything. */
    public List<Wiring> wirings() {
        List<Wiring> wirings = new ArrayList<>();
        Map<String, AttachedInterface> attached = new HashMap<>();
        for (Plan plan : plans()) {
            String attach =
                    plan.isMedium() ? "" : links.get(wirings.size()).ends.attach();
            if (!attach.isEmpty()) {
                wirings.add(new Wiring(
                        plan,
                        attached.computeIfAbsent(attach, text -> new AttachedInterface(InterfaceName.parse(text)))
                                .addLink()));
                continue;
            }
            List<String> texts = plan.isMedium()
                    ? stations.stream().map(Station::endpoint).toList()
                    : List.of(
                            links.get(wirings.size()).ends.a(),
                            links.get(wirings.size()).ends.b());
            if (texts.contains("")) {
                throw new InputException("the port " + plan.fullName(texts.indexOf(""))
                        + " has no endpoint. Give it one, such as udp:9000.");
            }
            wirings.add(new Wiring(plan, texts.stream().map(Endpoints::parse).toList()));
        }
        return wirings;
    }

    /** Returns the change for each port that a step applies to. */
    public List<Emulation.PortChange> changesOf(Step step) {
        List<Emulation.PortChange> changes = new ArrayList<>();
        for (int plan = 0; plan < links.size(); plan++) {
            for (Direction direction : step.isForLink(links.get(plan).name) ? Direction.BOTH : List.<Direction>of()) {
                changes.add(new Emulation.PortChange(
                        plan, direction.port(), step.options().of(direction)));
            }
        }
        for (int port = 0; port < stations.size(); port++) {
            if (step.isForStation(stations.get(port).name)) {
                changes.add(new Emulation.PortChange(
                        links.size(), port, step.options().forward()));
            }
        }
        return changes;
    }

    static List<PortTimeline> timelinesOf(Link link, TimelineBuilder builder) {
        return Direction.BOTH.stream()
                .flatMap(direction -> builder.ofLink(link, direction))
                .toList();
    }

    List<PortTimeline> timelinesOfStations(TimelineBuilder builder) {
        return IntStream.range(0, stations.size())
                .boxed()
                .flatMap(port -> builder.ofStation(
                        stations.get(port).name, port, stations.get(port).settingsWithMac()))
                .toList();
    }
}

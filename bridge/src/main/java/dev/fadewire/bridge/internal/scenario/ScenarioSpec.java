package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Wiring;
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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Links, the stations of one medium, and what happens to them over time. Each live command makes one, so that any run can be recorded. */
public record ScenarioSpec(List<Link> links, List<Member> stations, List<Step> timeline, ClockMode clock) {
    private static final Pattern LINK_NAME = Pattern.compile("[^/\\p{Cc}]{1,60}");

    private static final Pattern STATION_NAME = Pattern.compile("\\p{Alpha}[\\w-]{0,54}");

    /**
     * One link, with its ends as they were written. A simulation needs none, so they may be empty.
     *
     * @param traffic the keys {@code traffic} and {@code reverse-traffic}, where given
     */
    public record Link(String name, String a, String b, LinkSettings options, Map<String, String> traffic) {}

    /**
     * One station.
     *
     * @param traffic the keys {@code traffic} and {@code to}, where given
     */
    public record Member(String name, String endpoint, Settings settings, Map<String, String> traffic) {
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

    /** One link that does not change. */
    public static ScenarioSpec of(String a, String b, LinkSettings options, ClockMode clock) {
        return new ScenarioSpec(
                List.of(new Link(Plan.ONLY_LINK, a, b, options, Map.of())), List.of(), List.of(), clock);
    }

    /** One receiver and so many senders, all at one spot. */
    public static ScenarioSpec ofSenders(int count) {
        List<Member> stations = IntStream.rangeClosed(0, count)
                .mapToObj(number ->
                        new Member(number == 0 ? "receiver" : "sender" + number, "", Settings.DEFAULTS, Map.of()))
                .toList();
        return new ScenarioSpec(List.of(), stations, List.of(), ClockMode.REAL_TIME);
    }

    /** The same with these options over each link's and station's own, and the others beneath. Stations take the forward ones. */
    public ScenarioSpec with(LinkSettings beneath, LinkSettings over) {
        return new ScenarioSpec(
                links.stream()
                        .map(link -> new Link(
                                link.name,
                                link.a,
                                link.b,
                                beneath.with(link.options).with(over),
                                link.traffic))
                        .toList(),
                stations.stream()
                        .map(station -> new Member(
                                station.name,
                                station.endpoint,
                                beneath.forward().with(station.settings).with(over.forward()),
                                station.traffic))
                        .toList(),
                timeline,
                clock);
    }

    /** The same with further steps. */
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
        return stations.stream().map(Member::name).toList();
    }

    /** One for each link, and then one for the medium if there are stations. */
    public List<Plan> plans() {
        TimelineBuilder dealt = new TimelineBuilder(timeline);
        List<Plan> plans = new ArrayList<>();
        for (Link link : links) {
            plans.add(Plan.link(link.name, link.options.forward(), link.options.reverse(), tracksOf(link, dealt)));
        }
        if (!stations.isEmpty()) {
            plans.add(new Plan(
                    Plan.MEDIUM,
                    stations.stream()
                            .map(station -> new Plan.Port(station.name, station.settingsWithMac()))
                            .toList(),
                    tracksOfStations(dealt)));
        }
        TimelineCheck.check(plans);
        return plans;
    }

    /** The timeline for a file that has single options in place of presets, with steps for what each new preset takes back. */
    List<Step> timelineWithResets() {
        PresetResets resets = new PresetResets(this);
        return timeline.stream()
                .flatMap(step -> Stream.concat(
                        Stream.of(step).filter(own -> !own.options().toKeys().isEmpty()), resets.of(step).stream()))
                .toList();
    }

    /** Checks all that can be checked without opening anything. */
    public List<Wiring> wirings() {
        List<Wiring> wirings = new ArrayList<>();
        for (Plan plan : plans()) {
            List<String> texts = plan.isMedium()
                    ? stations.stream().map(Member::endpoint).toList()
                    : List.of(links.get(wirings.size()).a, links.get(wirings.size()).b);
            if (texts.contains("")) {
                throw new InputException("the port " + plan.fullName(texts.indexOf(""))
                        + " has no endpoint. Give it one, such as udp:9000.");
            }
            wirings.add(new Wiring(plan, texts.stream().map(Endpoints::parse).toList()));
        }
        return wirings;
    }

    /** What a step asks of the plans now. */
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

    static List<PortTimeline> tracksOf(Link link, TimelineBuilder dealt) {
        return Direction.BOTH.stream()
                .flatMap(direction -> dealt.ofLink(link, direction))
                .toList();
    }

    List<PortTimeline> tracksOfStations(TimelineBuilder dealt) {
        return IntStream.range(0, stations.size())
                .boxed()
                .flatMap(port -> dealt.ofStation(
                        stations.get(port).name, port, stations.get(port).settingsWithMac()))
                .toList();
    }
}

package dev.fadewire.cli.internal.scenario;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Plan;
import dev.fadewire.emulator.internal.link.Rehearsal;
import dev.fadewire.emulator.internal.link.Setting;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.link.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Links, the stations of one medium, and what happens to them over time. Each live command makes one, so that any run can be recorded. */
public record Scenario(List<Link> links, List<Member> stations, List<Step> timeline, ClockMode clock) {
    /**
     * One link, with its ends as they were written. A simulation needs none, so they may be empty.
     *
     * @param traffic the keys {@code traffic} and {@code reverse-traffic}, where given
     */
    public record Link(String name, String a, String b, Options options, Map<String, String> traffic) {}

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

    /** One link that does not change. */
    public static Scenario of(String a, String b, Options options, ClockMode clock) {
        return new Scenario(List.of(new Link(Plan.ONLY_LINK, a, b, options, Map.of())), List.of(), List.of(), clock);
    }

    /** One receiver and so many senders, all at one spot. */
    public static Scenario ofSenders(int count) {
        List<Member> stations = IntStream.rangeClosed(0, count)
                .mapToObj(number ->
                        new Member(number == 0 ? "receiver" : "sender" + number, "", Settings.DEFAULTS, Map.of()))
                .toList();
        return new Scenario(List.of(), stations, List.of(), ClockMode.REAL_TIME);
    }

    /** The same with these options over each link's and station's own, and the others beneath. Stations take the forward ones. */
    public Scenario with(Options beneath, Options over) {
        return new Scenario(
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
    public Scenario with(List<Step> steps) {
        return new Scenario(
                links,
                stations,
                Stream.concat(timeline.stream(), steps.stream()).toList(),
                clock);
    }

    public Scenario with(ClockMode otherClock) {
        return new Scenario(links, stations, timeline, otherClock);
    }

    public List<String> linkNames() {
        return links.stream().map(Link::name).toList();
    }

    public List<String> stationNames() {
        return stations.stream().map(Member::name).toList();
    }

    /** One for each link, and then one for the medium if there are stations. */
    public List<Plan> plans() {
        Timeline dealt = new Timeline(timeline);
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
        Rehearsal.check(plans);
        return plans;
    }

    /** The timeline for a file that has single options in place of presets, with steps for what each new preset takes back. */
    List<Step> timelineWithResets() {
        Resets resets = new Resets(this);
        return timeline.stream()
                .flatMap(step -> Stream.concat(
                        Stream.of(step).filter(own -> !own.options().toKeys().isEmpty()), resets.of(step).stream()))
                .toList();
    }

    /** Checks all that can be checked without opening anything. */
    public List<Wiring> wirings() {
        List<Plan> plans = plans();
        List<Wiring> wirings = new ArrayList<>();
        for (Link link : links) {
            wirings.add(
                    new Wiring(plans.get(wirings.size()), List.of(Endpoints.parse(link.a), Endpoints.parse(link.b))));
        }
        if (!stations.isEmpty()) {
            wirings.add(new Wiring(
                    plans.get(wirings.size()),
                    stations.stream()
                            .map(station -> Endpoints.parse(station.endpoint))
                            .toList()));
        }
        return wirings;
    }

    /** What a step asks of the plans now. */
    public List<Emulation.Order> ordersOf(Step step) {
        List<Emulation.Order> orders = new ArrayList<>();
        for (int plan = 0; plan < links.size(); plan++) {
            for (Direction direction : step.isForLink(links.get(plan).name) ? Direction.BOTH : List.<Direction>of()) {
                orders.add(new Emulation.Order(
                        plan, direction.port(), step.options().of(direction)));
            }
        }
        for (int port = 0; port < stations.size(); port++) {
            if (step.isForStation(stations.get(port).name)) {
                orders.add(
                        new Emulation.Order(links.size(), port, step.options().forward()));
            }
        }
        return orders;
    }

    static List<Track> tracksOf(Link link, Timeline dealt) {
        return Direction.BOTH.stream()
                .flatMap(direction -> dealt.ofLink(link, direction))
                .toList();
    }

    List<Track> tracksOfStations(Timeline dealt) {
        return IntStream.range(0, stations.size())
                .boxed()
                .flatMap(port -> dealt.ofStation(
                        stations.get(port).name, port, stations.get(port).settingsWithMac()))
                .toList();
    }
}

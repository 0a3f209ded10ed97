package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.medium.WifiReception;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The description of a link or a medium, from which an engine is started. Plans with different names get independent
 * random streams from one seed.
 *
 * @param ports a link's ends A and B, or a medium's stations
 * @param timeline the timelines of the ports that have one, which {@link TimelineCheck} checks
 */
public record Plan(String name, List<Port> ports, List<PortTimeline> timeline) implements Serializable {
    /** The name of a link that is alone, and was given none. */
    public static final String ONLY_LINK = "link";

    /** The name of a medium of stations. No link can have it. */
    public static final String MEDIUM = "/medium";

    /** An end or a station, with the options for what it sends. */
    public record Port(String name, Settings settings) implements Serializable {}

    /** Refuses options that do not go together. */
    public Plan {
        Set<String> names = namesOfAnyCase(ports);
        boolean isShared = isShared(name, ports);
        ports.forEach(port -> OptionConflicts.checkWhole(port.settings, isShared, names, errorPrefix(name, port, 0)));
        TimelineFileCheck.check(name.equals(MEDIUM), ports, timeline, isShared, names);
    }

    public static Plan link(String name, Settings forward, Settings reverse, List<PortTimeline> timeline) {
        return new Plan(name, List.of(new Port("a", forward), new Port("b", reverse)), timeline);
    }

    /** A link that is alone, and has no timeline. */
    public static Plan onlyLink(Settings forward, Settings reverse) {
        return link(ONLY_LINK, forward, reverse, List.of());
    }

    /** The same with these options over each port's own. */
    public Plan with(Settings options) {
        return map(settings -> settings.with(options));
    }

    /** The same with each port's options changed. */
    public Plan map(UnaryOperator<Settings> change) {
        return new Plan(
                name,
                ports.stream()
                        .map(port -> new Port(port.name, change.apply(port.settings)))
                        .toList(),
                timeline);
    }

    /** Whether its ports are stations, and not the ends of a link. */
    public boolean isMedium() {
        return name.equals(MEDIUM);
    }

    /** Whether its ports share the air. */
    public boolean isShared() {
        return isShared(name, ports);
    }

    /** Whether its options change over time, by steps or by a measured trace. */
    public boolean changesOverTime() {
        return !timeline.isEmpty()
                || ports.stream()
                        .anyMatch(port -> port.settings.get(Setting.TIMELINE).isPresent());
    }

    /** Whether any port's signal fades over time, from the start or after a step of its timeline. */
    public boolean fades() {
        Stream<Settings> goals = timeline.stream()
                .flatMap(port -> port.stepLists().stream())
                .flatMap(List::stream)
                .map(step -> step.goal);
        return Stream.concat(ports.stream().map(Port::settings), goals)
                .anyMatch(settings -> new StationRadio(settings).fades());
    }

    /** The direction whose options a port takes. A station takes the forward ones. */
    Direction directionOf(int port) {
        return isMedium() ? Direction.FORWARD : Direction.BOTH.get(port);
    }

    public List<String> portNames() {
        return ports.stream().map(Port::name).toList();
    }

    /** The full names of its ports, if they share the air. */
    public List<String> stationNames() {
        return isShared()
                ? IntStream.range(0, ports.size()).mapToObj(this::fullName).toList()
                : List.of();
    }

    /** What a port is called among all of a run. */
    public String fullName(int port) {
        return isMedium()
                ? ports.get(port).name()
                : nameOfEnd(name, ports.get(port).name());
    }

    /** What the end {@code a} or {@code b} of a link is called among all ports of a run. */
    public static String nameOfEnd(String link, String end) {
        return link.equals(ONLY_LINK) ? end : link + "." + end;
    }

    public <F extends Frame> RunningPlan<F> start() {
        return new RunningPlan<>(this, WifiReception::new);
    }

    /** The random stream of a port under a seed. */
    RandomStream stream(int port, long seed) {
        return RandomStream.of(seed)
                .named(name)
                .named(
                        isMedium()
                                ? ports.get(port).name()
                                : Direction.BOTH.get(port).key());
    }

    /**
     * Refuses a change that its port cannot take. The caller computes the last two arguments once, since each visits
     * every port.
     */
    void check(SettingsChange change, boolean isShared, Set<String> names) {
        TimelineFileCheck.refuseLateStart(change.options());
        Port port = ports.get(change.port());
        String prefix = errorPrefix(name, port, change.timeNanos());
        OptionConflicts.check(change.options(), isShared, names, prefix);
        if (isShared) {
            OptionConflicts.checkRadio(port.settings.changedBy(change.options()), prefix);
        }
    }

    Set<String> namesOfAnyCase() {
        return namesOfAnyCase(ports);
    }

    private static Set<String> namesOfAnyCase(List<Port> ports) {
        return ports.stream()
                .map(Port::name)
                .collect(Collectors.toCollection(() -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER)));
    }

    private static String errorPrefix(String name, Port port, long timeNanos) {
        String when = timeNanos == 0 ? "" : " at " + Units.seconds(timeNanos);
        return name.equals(ONLY_LINK) ? "" : (name.equals(MEDIUM) ? "station " + port.name : "link " + name) + when;
    }

    private static boolean isShared(String name, List<Port> ports) {
        return name.equals(MEDIUM)
                || ports.stream()
                        .anyMatch(port -> port.settings().get(Setting.MAC).isPresent());
    }
}

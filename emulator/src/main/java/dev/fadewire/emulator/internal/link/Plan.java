package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.medium.Dot11gJudgements;
import dev.fadewire.emulator.internal.medium.Medium;
import dev.fadewire.emulator.internal.medium.StationOptions;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Units;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A link or a medium, before it starts. Plans of different names draw independently from one seed.
 *
 * @param ports a link's ends A and B, or a medium's stations
 * @param timeline in the order of time
 */
public record Plan(String name, List<Port> ports, List<Change> timeline) implements Serializable {
    /** The name of a link that is alone, and was given none. */
    public static final String ONLY_LINK = "link";

    /** The name of a medium of stations. No link can have it. */
    public static final String MEDIUM = "/medium";

    /** An end or a station, with the options for what it sends. */
    public record Port(String name, Settings settings) implements Serializable {}

    /** Refuses options that do not go together, now or later on the timeline. */
    public Plan {
        List<String> names = ports.stream().map(Port::name).toList();
        List<Settings> inForce =
                new ArrayList<>(ports.stream().map(Port::settings).toList());
        boolean isShared = isShared(name, ports);
        Stream<Change> starts =
                IntStream.range(0, ports.size()).mapToObj(port -> new Change(0, port, Settings.DEFAULTS));
        Stream.concat(starts, timeline.stream()).forEachOrdered(change -> {
            inForce.set(change.port(), inForce.get(change.port()).changedBy(change.options()));
            String whose = name.equals(MEDIUM) ? "station " + names.get(change.port()) : "link " + name;
            String when = change.timeNanos() == 0 ? "" : " at " + Units.seconds(change.timeNanos());
            StationOptions.check(
                    inForce.get(change.port()), isShared, names, name.equals(ONLY_LINK) ? "" : whose + when);
        });
    }

    public static Plan link(String name, Settings forward, Settings reverse, List<Change> timeline) {
        return new Plan(name, List.of(new Port("a", forward), new Port("b", reverse)), timeline);
    }

    /** A link that is alone, and has no timeline. */
    public static Plan onlyLink(Settings forward, Settings reverse) {
        return link(ONLY_LINK, forward, reverse, List.of());
    }

    /** The same with these options over each port's own. */
    public Plan with(Settings options) {
        return new Plan(
                name,
                ports.stream()
                        .map(port -> new Port(port.name, port.settings.with(options)))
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
        return (isMedium() || name.equals(ONLY_LINK) ? "" : name + ".")
                + ports.get(port).name();
    }

    public <F extends Frame> Engine<F> start() {
        return isShared() ? new Medium<>(this, Dot11gJudgements::new) : new Link<>(this);
    }

    /** What a port draws from. */
    public RandomStream stream(int port, long seed) {
        return RandomStream.of(seed)
                .named(name)
                .named(
                        isMedium()
                                ? ports.get(port).name()
                                : Direction.BOTH.get(port).key());
    }

    private static boolean isShared(String name, List<Port> ports) {
        return name.equals(MEDIUM)
                || ports.stream()
                        .anyMatch(port -> port.settings().get(Setting.MAC).isPresent());
    }
}

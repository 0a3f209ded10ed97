package dev.fadewire.cli.internal.control;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.scenario.DirectionPrefix;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.scenario.Step;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What can be done to a running emulator from outside. Thread-safe. */
public final class Controls {
    private final Emulation emulation;
    private final ScenarioSpec scenario;
    private final Consumer<String> log;
    private final List<Step> changes = new CopyOnWriteArrayList<>();

    public Controls(Emulation emulation, ScenarioSpec scenario, Consumer<String> log) {
        this.emulation = emulation;
        this.scenario = scenario;
        this.log = log;
    }

    public Report status() {
        return emulation.snapshot();
    }

    /** The run so far, as a scenario that repeats it. */
    public String recording() {
        return ScenarioFile.write(scenario.with(changes));
    }

    /** Changes these links and stations; with none named, all. A refusal leaves all as they were. */
    synchronized void change(List<String> links, List<String> stations, LinkSettings options) {
        requireKnown("link", links, scenario.linkNames());
        requireKnown("station", stations, scenario.stationNames());
        if (options.isEmpty()) {
            throw new InputException("there is nothing to change. Give a link option, such as delay.");
        }
        if ((!stations.isEmpty() || scenario.links().isEmpty())
                && options.toKeys().keySet().stream()
                        .anyMatch(key -> DirectionPrefix.of(key).directions().size() == 1)) {
            throw new InputException(
                    "a station has no directions. Its options are for what it sends, so leave the prefix out.");
        }

        Step step = new Step(0, 0, 0, links, stations, options, "a live change");
        long atNanos = emulation.change(scenario.changesOf(step));
        changes.add(step.at(atNanos));
        String names = Stream.concat(links.stream(), stations.stream())
                .map(name -> name + " ")
                .collect(Collectors.joining());
        log.accept("changed " + names + "at " + Units.seconds(atNanos / 1_000_000 * 1_000_000) + ": "
                + (options.toKeys().isEmpty() ? "no impairment" : options));
    }

    private static void requireKnown(String what, List<String> names, List<String> known) {
        for (String name : names) {
            if (!known.contains(name)) {
                throw Choices.unknown(what, name, known);
            }
        }
    }
}

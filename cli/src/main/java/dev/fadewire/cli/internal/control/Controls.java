package dev.fadewire.cli.internal.control;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.cli.internal.scenario.Options;
import dev.fadewire.cli.internal.scenario.Scenario;
import dev.fadewire.cli.internal.scenario.ScenarioFile;
import dev.fadewire.cli.internal.scenario.Step;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Units;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** What can be done to a running emulator from outside. Thread-safe. */
public final class Controls {
    private final Emulation emulation;
    private final Scenario scenario;
    private final Consumer<String> log;
    private final List<Step> changes = new CopyOnWriteArrayList<>();

    public Controls(Emulation emulation, Scenario scenario, Consumer<String> log) {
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

    /** Changes one link, or with an empty name all. The options were checked as they were read, so this cannot fail halfway. */
    synchronized void change(String link, Options options) {
        List<String> names = scenario.links().stream().map(Scenario.Link::name).toList();
        if (!link.isEmpty() && !names.contains(link)) {
            throw Choices.unknown("link", link, names);
        }
        if (options.isEmpty()) {
            throw new InputException("there is nothing to change. Give a link option, such as delay.");
        }
        if (scenario.clock() == ClockMode.LOCKSTEP) {
            throw new InputException(
                    "a change from outside would make a lockstep run unrepeatable. Use a scenario's timeline.");
        }
        List<String> links = link.isEmpty() ? List.of() : List.of(link);
        long atNanos = emulation.change(link.isEmpty() ? names : links, options::of);
        changes.add(new Step(atNanos, 0, 0, links, options, "a live change"));
        log.accept("changed " + (link.isEmpty() ? "" : link + " ") + "at "
                + Units.seconds(atNanos / 1_000_000 * 1_000_000) + ": " + options);
    }
}

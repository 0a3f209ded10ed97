package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.engine.LinkEngine;
import dev.fadewire.emulator.internal.engine.MediumEngine;
import dev.fadewire.emulator.internal.engine.Port;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.medium.ReceptionModel;
import dev.fadewire.emulator.internal.medium.StationConfig;
import dev.fadewire.emulator.internal.options.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** An engine that was started from a plan, with the settings that are in force at each of its ports. Not thread-safe. */
public final class RunningPlan<F extends Frame> {
    private final Plan plan;
    private final TimelinePlayer player;
    private final Engine<F> engine;

    /** The function gives each station on shared air its reception model. */
    public RunningPlan(Plan plan, Function<StationConfig, ReceptionModel> receptionModels) {
        this.plan = plan;
        player = new TimelinePlayer(plan);
        List<Port> ports = IntStream.range(0, plan.ports().size())
                .mapToObj(port -> new Port(plan.fullName(port), player.config(port), seed -> plan.stream(port, seed)))
                .toList();
        engine = plan.isShared() ? new MediumEngine<>(ports, player, receptionModels) : new LinkEngine<>(ports, player);
    }

    public Plan plan() {
        return plan;
    }

    public Engine<F> engine() {
        return engine;
    }

    public Settings settings(int port) {
        return player.settings(port);
    }

    /** How often the settings of any port have been changed so far. */
    public long changes() {
        return player.changes();
    }

    /** Refuses options that {@link #change} could not take. */
    public void check(int port, Settings options) {
        TimelineFileCheck.refuseLateStart(options);
        OptionConflicts.checkWhole(settings(port).changedBy(options), plan.isShared(), plan.portNames(), "");
    }

    /** Changes options at the time that the engine has advanced to. */
    public void change(int port, Settings options) {
        engine.change(player.apply(port, options));
    }
}

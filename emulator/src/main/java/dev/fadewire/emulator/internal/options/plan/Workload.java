package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.simulation.Flow;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import java.io.Serializable;
import java.util.List;

/** The links, media and traffic that a simulation starts from. */
public record Workload(List<Plan> plans, List<Flow> flows) implements Serializable {
    /** Removes any filter, since synthetic frames have no protocol headers to match. */
    public Workload {
        Settings unfiltered = Settings.DEFAULTS.with(Setting.FILTER, "all");
        plans = plans.stream()
                .map(plan -> plan.ports().stream()
                                .anyMatch(port ->
                                        port.settings().get(Setting.FILTER).isPresent())
                        ? plan.with(unfiltered)
                        : plan)
                .toList();
    }

    /** The same with a seed for every port, and no other change. */
    public Workload seeded(long seed) {
        Settings reseeding = Settings.DEFAULTS.with(Setting.SEED, Long.toString(seed));
        return new Workload(plans.stream().map(plan -> plan.with(reseeding)).toList(), flows);
    }

    public Simulation start() {
        return start(plans.stream()
                .map(plan -> plan.<SyntheticFrame>start().engine())
                .toList());
    }

    /** The same with an engine for each plan, which the caller has just started. */
    public Simulation start(List<Engine<SyntheticFrame>> engines) {
        return new Simulation(
                engines,
                flows.stream()
                        .map(flow -> new Simulation.PacedFlow(
                                flow, gapNanos(flow), settingsOf(flow).get(Setting.SEED)))
                        .toList());
    }

    /** The seed of the first sender. */
    public long seed() {
        return settingsOf(flows.get(0)).get(Setting.SEED);
    }

    public Settings settingsOf(Flow flow) {
        return plans.get(flow.plan()).ports().get(flow.from()).settings();
    }

    /** Whether a flow alone brings so much that its queue does not keep coming back to empty. */
    public boolean overloads(Flow flow) {
        return switch (flow.traffic().kind()) {
            case SATURATED -> false;
            case CONSTANT -> gapNanos(flow) < serviceNanos(flow);
            case POISSON -> gapNanos(flow) <= serviceNanos(flow);
        };
    }

    /** The mean time between a flow's frames. Flows on shared air share a load between them. */
    private double gapNanos(Flow flow) {
        if (Double.isNaN(flow.traffic().load())) {
            return 1e9 / flow.traffic().framesPerSecond();
        }
        long sharers = plans.get(flow.plan()).isShared()
                ? flows.stream().filter(other -> other.plan() == flow.plan()).count()
                : 1;
        if (serviceNanos(flow) == 0) {
            throw new InputException(
                    "a load is a share of the link's rate, and this link has none. Add --rate, or write the traffic with rate=1000/s.");
        }
        return (double) sharers * serviceNanos(flow) / flow.traffic().load();
    }

    /** How long the link takes for one of the flow's frames, if it has nothing else to do. */
    public double serviceNanos(Flow flow) {
        Settings settings = settingsOf(flow);
        int mpduBytes = flow.traffic().bytes() + Frame.MPDU_OVERHEAD;
        if (plans.get(flow.plan()).isShared()) {
            StationRadio radio = new StationRadio(settings);
            return (double) radio.dcf().exchangeNanos(radio.rate(), mpduBytes);
        }
        return Math.max(
                settings.get(Setting.CHANNEL) instanceof WifiLink phy
                        ? (double) phy.rate().airtimeNanos(mpduBytes, false)
                        : 0,
                Math.max(
                        settings.get(Setting.TIMELINE)
                                .flatMap(file ->
                                        file.rateSchedule(plans.get(flow.plan()).directionOf(flow.from())))
                                .map(rates -> rates.meanNanosFor(flow.traffic().bytes()))
                                .orElse(settings.get(Setting.RATE)
                                        .nanosFor(flow.traffic().bytes())),
                        settings.get(Setting.TRACE)
                                .map(trace -> trace.meanNanosFor(flow.traffic().bytes()))
                                .orElse(0.0)));
    }
}

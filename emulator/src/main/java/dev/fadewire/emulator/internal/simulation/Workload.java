package dev.fadewire.emulator.internal.simulation;

import dev.fadewire.emulator.internal.channel.Dot11g;
import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.link.Plan;
import dev.fadewire.emulator.internal.link.Setting;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.medium.StationOptions;
import dev.fadewire.emulator.internal.text.InputException;
import java.io.Serializable;
import java.util.List;

/** All that a simulation starts from. */
public record Workload(List<Plan> plans, List<Flow> flows) implements Serializable {
    /** Made-up frames have no protocol for a filter to go by. */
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

    /** The seed of the first sender. */
    public long seed() {
        return settingsOf(flows.get(0)).get(Setting.SEED);
    }

    public Settings settingsOf(Flow flow) {
        return plans.get(flow.plan()).ports().get(flow.from()).settings();
    }

    /** The mean time between a flow's frames. Flows on shared air share a load between them. */
    public double gapNanos(Flow flow) {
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
            StationOptions station = StationOptions.of(settings);
            return (double) station.dcf().exchangeNanos(station.rate(), mpduBytes);
        }
        return Math.max(
                settings.get(Setting.CHANNEL) instanceof Dot11g phy
                        ? (double) phy.rate().airtimeNanos(mpduBytes, false)
                        : 0,
                Math.max(
                        settings.get(Setting.RATE).nanosFor(flow.traffic().bytes()),
                        settings.get(Setting.TRACE)
                                .map(trace -> trace.meanNanosFor(flow.traffic().bytes()))
                                .orElse(0.0)));
    }
}

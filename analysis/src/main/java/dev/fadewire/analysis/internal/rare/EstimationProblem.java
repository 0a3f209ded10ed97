package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.BeforeRate;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.queue.Aqm;
import dev.fadewire.emulator.internal.queue.QueueLimit;
import dev.fadewire.emulator.internal.simulation.Flow;
import dev.fadewire.emulator.internal.simulation.Traffic;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * What to estimate: the probability of a rare event among the frames of some flows of a workload.
 *
 * @param watched the indexes of those flows
 */
public record EstimationProblem(Workload workload, RareEvent event, List<Integer> watched) implements Serializable {
    /** Refuses an event that the settings rule out. */
    public EstimationProblem {
        if (workload.plans().stream().noneMatch(Plan::changesOverTime)) {
            List<Optional<String>> obstacles = watched.stream()
                    .map(flow -> obstacle(workload, workload.flows().get(flow), event))
                    .toList();
            watched.forEach(
                    flow -> requireSteadyState(workload, workload.flows().get(flow)));
            if (obstacles.stream().allMatch(Optional::isPresent)) {
                throw new InputException(
                        event + " cannot happen: " + obstacles.get(0).orElseThrow() + ".");
            }
        }
    }

    /** Whether a signal fades over time, now or after a change. */
    boolean fades() {
        return workload.plans().stream().anyMatch(Plan::fades);
    }

    /** Whether each seed draws something that stays fixed for the whole run, such as positions, shadowing or the waves of a fade. */
    boolean hasRandomSnapshots() {
        return fades()
                || workload.plans().stream()
                        .flatMap(plan -> plan.ports().stream())
                        .map(Plan.Port::settings)
                        .anyMatch(settings -> settings.get(Setting.POSITION).isRandom()
                                || settings.get(Setting.PROPAGATION).shadowingDb() > 0);
    }

    /** How long the token bucket at a flow's port takes to fill up; 0 without one. */
    double burstNanos(int flow) {
        return workload.settingsOf(workload.flows().get(flow)).get(Setting.RATE).burstNanos();
    }

    private static void requireSteadyState(Workload workload, Flow flow) {
        Settings settings = workload.settingsOf(flow);
        if (settings.get(Setting.QUEUE).equals(QueueLimit.UNLIMITED)
                && settings.get(Setting.AQM) instanceof Aqm.None
                && !(settings.get(Setting.CHANNEL) instanceof BeforeRate)
                && workload.overloads(flow)) {
            throw new InputException("an unlimited queue grows for ever under this traffic, so no probability holds"
                    + " for it. Lower the load, or give --queue a limit.");
        }
    }

    private static Optional<String> obstacle(Workload workload, Flow flow, RareEvent event) {
        Settings settings = workload.settingsOf(flow);
        long most = 1 + settings.get(Setting.QUEUE).framesOf(flow.traffic().bytes());
        if (event.kind() != RareEvent.Kind.QUEUE) {
            return Optional.empty();
        }
        if (workload.serviceNanos(flow) == 0) {
            return Optional.of("this link sends each frame at once, so no queue forms. Add --rate");
        }
        if (flow.traffic().kind() == Traffic.Kind.SATURATED) {
            return Optional.of("a saturated sender waits until the link is empty. Use poisson or constant traffic");
        }
        return event.level() > most
                ? Optional.of("the link holds at most " + most + " frames. Raise --queue")
                : Optional.empty();
    }
}

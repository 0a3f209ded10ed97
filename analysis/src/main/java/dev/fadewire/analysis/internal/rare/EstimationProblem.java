package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.Workload;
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
            if (obstacles.stream().allMatch(Optional::isPresent)) {
                throw new InputException(
                        event + " cannot happen: " + obstacles.get(0).orElseThrow() + ".");
            }
        }
    }

    /** Whether each seed draws something that stays fixed for the whole run, such as positions or shadowing. */
    boolean hasRandomSnapshots() {
        return workload.plans().stream()
                .flatMap(plan -> plan.ports().stream())
                .map(Plan.Port::settings)
                .anyMatch(settings -> settings.get(Setting.POSITION).isRandom()
                        || settings.get(Setting.PROPAGATION).shadowingDb() > 0);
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

package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that a worker needs to run a unit of an estimate. A unit is an independent replication whose seeds derive from
 * its number, so any worker gives the same result for it.
 *
 * @param windows the number of observation windows in each unit
 * @param stepsPerUnit the number of simulation events in those windows, without splitting
 * @param reachesEvent false if the pilot run could not get as far as the rare event
 */
public record ExperimentDesign(
        EstimationProblem problem,
        EstimationMethod method,
        ObservationWindow window,
        int windows,
        long stepsPerUnit,
        List<Threshold> thresholds,
        boolean reachesEvent)
        implements Serializable {
    /**
     * A global-step unit is abandoned at this multiple of its expected work, since its paths are multiplying without
     * bound.
     */
    private static final int RUNAWAY_FACTOR = 200;

    /**
     * A RESTART threshold, which is an importance at which paths are split.
     *
     * @param splits the number of paths that global-step RESTART makes of one
     * @param trials the number of paths that single-step RESTART starts from here in each unit
     */
    public record Threshold(int importance, int splits, int trials) implements Serializable {}

    public UnitResult run(long unit, long deadlineMillis) {
        WorkBudget budget = new WorkBudget(
                deadlineMillis,
                method == EstimationMethod.GLOBAL_STEP
                        ? RUNAWAY_FACTOR * stepsPerUnit * (1 + thresholds.size())
                        : Long.MAX_VALUE);
        RandomStream seeds = RandomStream.of(problem.workload().seed()).numbered(unit);
        UnitResult result = new UnitResult(problem.event().level());
        Iterable<SamplePath> starts =
                () -> Stream.generate(() -> new SamplePath(problem, window, seeds.nextLong(), budget))
                        .limit(windows)
                        .iterator();
        try {
            if (method == EstimationMethod.SINGLE_STEP) {
                SingleStepRestart.run(starts, thresholds, seeds, result);
            } else {
                starts.forEach(new GlobalStepRestart(thresholds, seeds, result)::run);
            }
            return result.ended(UnitResult.End.DONE, budget.frames());
        } catch (WorkBudget.Exhausted e) {
            return result.ended(e.isOutOfTime ? UnitResult.End.OUT_OF_TIME : UnitResult.End.RAN_AWAY, budget.frames());
        }
    }

    ExperimentDesign with(EstimationMethod other) {
        return new ExperimentDesign(problem, other, window, windows, stepsPerUnit, thresholds, reachesEvent);
    }
}

package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that a worker needs to run any unit of an estimate. Units are independent, and each follows from its number alone.
 *
 * @param windows in each unit
 * @param stepsPerUnit the events of those windows, without splitting
 * @param reachesEvent false if the pilot run got stuck below the event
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
    /** A unit of global-step that takes so many times its share is taken to have run away. */
    private static final int RUNAWAY = 200;

    /**
     * An importance at which paths are split.
     *
     * @param splits into how many, by global-step
     * @param trials how many start from here in a unit, by single-step
     */
    public record Threshold(int importance, int splits, int trials) implements Serializable {}

    public UnitResult run(long unit, long deadlineMillis) {
        WorkBudget effort = new WorkBudget(
                deadlineMillis,
                method == EstimationMethod.GLOBAL_STEP
                        ? RUNAWAY * stepsPerUnit * (1 + thresholds.size())
                        : Long.MAX_VALUE);
        RandomStream seeds = RandomStream.of(problem.workload().seed()).numbered(unit);
        UnitResult tally = new UnitResult(problem.event().level());
        Iterable<SamplePath> starts =
                () -> Stream.generate(() -> new SamplePath(problem, window, seeds.nextLong(), effort))
                        .limit(windows)
                        .iterator();
        try {
            if (method == EstimationMethod.SINGLE_STEP) {
                SingleStepRestart.run(starts, thresholds, seeds, tally);
            } else {
                starts.forEach(new GlobalStepRestart(thresholds, seeds, tally)::run);
            }
            return tally.ended(UnitResult.End.DONE, effort.frames());
        } catch (WorkBudget.Exhausted e) {
            return tally.ended(e.isOutOfTime ? UnitResult.End.OUT_OF_TIME : UnitResult.End.RAN_AWAY, effort.frames());
        }
    }

    ExperimentDesign with(EstimationMethod other) {
        return new ExperimentDesign(problem, other, window, windows, stepsPerUnit, thresholds, reachesEvent);
    }
}

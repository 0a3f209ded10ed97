package dev.fadewire.analysis.internal.rare;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs units in rounds until the error is met. The rounds follow from the tallies alone, so the workers do not matter. */
public final class Estimator {
    private static final int FIRST_ROUND = 16;
    private static final int FEWEST_UNITS = 48;
    private static final int LARGEST_ROUND = 4096;

    /** An event that the pilot run never saw is looked for in so many frames more. */
    private static final long HOPELESS_FRAMES = 10_000_000;

    /** What the user has chosen. The pilot run decides what is left open. */
    public record Options(
            double relativeError,
            long limitMillis,
            Optional<EstimationMethod> method,
            Optional<ObservationWindow> window) {}

    private Estimator() {}

    /** The listener hears of each round. */
    public static Estimate run(
            EstimationProblem problem, Options wishes, Workers workers, Consumer<Estimate> progress) {
        long startMillis = System.currentTimeMillis();
        PilotRun pilot = new PilotRun(problem, startMillis + wishes.limitMillis / 2);
        ExperimentDesign design = pilot.design(wishes);
        UnitStatistics totals = new UnitStatistics(design);
        long frames = pilot.frames();
        for (int round = FIRST_ROUND; ; ) {
            List<UnitResult> tallies = workers.run(design, totals.units(), round, startMillis + wishes.limitMillis);
            frames += tallies.stream().mapToLong(tally -> tally.frames).sum();
            if (tallies.stream().anyMatch(tally -> tally.end == UnitResult.End.RAN_AWAY)) {
                design = design.with(EstimationMethod.SINGLE_STEP);
                totals = new UnitStatistics(design);
                continue;
            }
            // Only those before the first that is unfinished, or quick units would be favoured.
            List<UnitResult> done = tallies.stream()
                    .takeWhile(tally -> tally.end == UnitResult.End.DONE)
                    .toList();
            done.forEach(totals::add);
            List<Estimate.Point> distribution = totals.distribution();
            Estimate.Point event = distribution.get(distribution.size() - 1);
            boolean hasConverged = totals.units() >= FEWEST_UNITS
                    && event.isReliable()
                    && event.relativeError() <= wishes.relativeError;
            Estimate estimate =
                    new Estimate(design, distribution, hasConverged, totals.upperBound(), frames, totals.units());
            boolean isHopeless =
                    !estimate.wasSeen() && !design.reachesEvent() && frames - pilot.frames() > HOPELESS_FRAMES;
            if (hasConverged || isHopeless || done.size() < round) {
                return estimate;
            }
            progress.accept(estimate);
            double lacking = event.isReliable()
                    ? totals.units() * (1.1 * Math.pow(event.relativeError() / wishes.relativeError, 2) - 1)
                    : totals.units();
            round = (int) Math.max(FIRST_ROUND, Math.min(Math.min(LARGEST_ROUND, totals.units()), lacking));
        }
    }
}

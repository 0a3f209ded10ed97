package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Runs units in rounds until the relative error is small enough. The size of a round depends only on earlier results,
 * so the estimate does not depend on the number of workers.
 */
public final class Estimator {
    private static final int FIRST_ROUND = 16;
    private static final int FEWEST_UNITS = 48;
    private static final int LARGEST_ROUND = 4096;

    /** If the pilot run never saw the event, the search for it ends after this many more frames. */
    private static final long GIVE_UP_FRAMES = 10_000_000;

    /** The user's choices. The pilot run chooses the method and the window if they are empty. */
    public record Options(
            double relativeError,
            long limitMillis,
            Optional<EstimationMethod> method,
            Optional<ObservationWindow> window) {}

    private Estimator() {}

    /** Estimates the probability, and passes the interim estimate to {@code progress} between rounds. */
    public static Estimate run(
            EstimationProblem problem, Options options, Workers workers, Consumer<Estimate> progress) {
        if (problem.fades() && options.method.orElse(EstimationMethod.PLAIN) != EstimationMethod.PLAIN) {
            throw new InputException(
                    "a fade in time cannot be split: its past decides its future, so all copies of a run would meet the same."
                            + " Leave --method out for a plain simulation, or fit a gilbert-elliott channel to this one and estimate that.");
        }
        long startMillis = System.currentTimeMillis();
        PilotRun pilot = new PilotRun(problem, startMillis + options.limitMillis / 2);
        ExperimentDesign design = pilot.design(options);
        UnitStatistics statistics = new UnitStatistics(design);
        long frames = pilot.frames();
        for (int round = FIRST_ROUND; ; ) {
            List<UnitResult> results =
                    workers.run(design, statistics.units(), round, startMillis + options.limitMillis);
            frames += results.stream().mapToLong(result -> result.frames).sum();
            if (results.stream().anyMatch(result -> result.end == UnitResult.End.RAN_AWAY)) {
                design = design.with(EstimationMethod.SINGLE_STEP);
                statistics = new UnitStatistics(design);
                continue;
            }
            // Units after the first unfinished one are discarded, or the estimate would be biased towards quick units.
            List<UnitResult> done = results.stream()
                    .takeWhile(result -> result.end == UnitResult.End.DONE)
                    .toList();
            done.forEach(statistics::add);
            List<Estimate.Point> distribution = statistics.distribution();
            Estimate.Point event = distribution.get(distribution.size() - 1);
            boolean hasConverged = statistics.units() >= FEWEST_UNITS
                    && event.isReliable()
                    && event.relativeError() <= options.relativeError;
            Estimate estimate = new Estimate(
                    design, distribution, hasConverged, statistics.upperBound(), frames, statistics.units());
            boolean shouldGiveUp =
                    !estimate.wasSeen() && !design.reachesEvent() && frames - pilot.frames() > GIVE_UP_FRAMES;
            if (hasConverged || shouldGiveUp || done.size() < round) {
                return estimate;
            }
            progress.accept(estimate);
            double lacking = event.isReliable()
                    ? statistics.units() * (1.1 * Math.pow(event.relativeError() / options.relativeError, 2) - 1)
                    : statistics.units();
            round = (int) Math.max(FIRST_ROUND, Math.min(Math.min(LARGEST_ROUND, statistics.units()), lacking));
        }
    }
}

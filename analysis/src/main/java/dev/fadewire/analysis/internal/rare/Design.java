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
public record Design(
        Question question,
        Method method,
        Window window,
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

    public Tally run(long unit, long deadlineMillis) {
        Effort effort = new Effort(
                deadlineMillis,
                method == Method.GLOBAL_STEP ? RUNAWAY * stepsPerUnit * (1 + thresholds.size()) : Long.MAX_VALUE);
        RandomStream seeds = RandomStream.of(question.workload().seed()).numbered(unit);
        Tally tally = new Tally(question.event().level());
        Iterable<Trial> starts = () -> Stream.generate(() -> new Trial(question, window, seeds.nextLong(), effort))
                .limit(windows)
                .iterator();
        try {
            if (method == Method.SINGLE_STEP) {
                SingleStep.run(starts, thresholds, seeds, tally);
            } else {
                starts.forEach(new GlobalStep(thresholds, seeds, tally)::run);
            }
            return tally.ended(Tally.End.DONE, effort.frames());
        } catch (Effort.Exhausted e) {
            return tally.ended(e.isOutOfTime ? Tally.End.OUT_OF_TIME : Tally.End.RAN_AWAY, effort.frames());
        }
    }

    Design with(Method other) {
        return new Design(question, other, window, windows, stepsPerUnit, thresholds, reachesEvent);
    }
}

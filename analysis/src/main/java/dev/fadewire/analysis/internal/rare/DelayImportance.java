package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import java.util.ArrayDeque;
import java.util.List;

/**
 * The importance function for delays. A delivered frame's sample is its delay, and the importance is the longest delay
 * that a frame now on the link can expect, plus what a token bucket lacks.
 */
final class DelayImportance extends ImportanceFunction {
    private static final int MOST_IMPORTANCE = 1_000_000;

    /** For each flow, the frames whose delay is not known yet. */
    private final List<ArrayDeque<SyntheticFrame>> pending;

    private final double stepNanos;
    private final int mostBucketSteps;

    DelayImportance(EstimationProblem problem) {
        super(problem);
        pending = watched.stream().map(flow -> new ArrayDeque<SyntheticFrame>()).toList();
        stepNanos = Math.max(
                (double) event.deadlineNanos() / MOST_IMPORTANCE,
                watched.stream().mapToDouble(WatchedFlow::serviceNanos).min().orElseThrow() / STEPS_PER_FRAME);
        mostBucketSteps = watched.stream()
                .mapToInt(own -> own.mostBucketSteps(stepNanos))
                .max()
                .orElseThrow();
    }

    private DelayImportance(DelayImportance original) {
        super(original);
        pending = original.pending.stream().map(ArrayDeque::clone).toList();
        stepNanos = original.stepNanos;
        mostBucketSteps = original.mostBucketSteps;
    }

    @Override
    public void arriving(SyntheticFrame frame, int backlog) {
        if (indexOf(frame) >= 0) {
            pending.get(indexOf(frame)).addLast(frame);
        }
    }

    @Override
    public void scheduled(int port, SyntheticFrame frame, long dueNanos) {
        if (indexOf(frame) >= 0 && pending.get(indexOf(frame)).removeFirstOccurrence(frame)) {
            sample(event.levelOfDelay(dueNanos - frame.offeredNanos()));
        }
    }

    @Override
    public void lost(int port, SyntheticFrame frame, DropReason reason) {
        if (indexOf(frame) >= 0) {
            pending.get(indexOf(frame)).removeLastOccurrence(frame);
        }
    }

    @Override
    ImportanceFunction copy() {
        return new DelayImportance(this);
    }

    @Override
    int highestImportance() {
        return (int) ((double) event.deadlineNanos() / stepNanos) + mostBucketSteps;
    }

    @Override
    int importanceOf(int index, Simulation simulation) {
        WatchedFlow own = watched.get(index);
        double doneNanos = (double) Math.max(
                simulation.nowNanos(),
                own.engine(simulation).busyUntilNanos(own.flow().from()));
        double longest = 0;
        for (SyntheticFrame frame : pending.get(index)) {
            doneNanos += own.serviceNanos();
            longest = Math.max(longest, doneNanos - (double) frame.offeredNanos());
        }
        return (int) (Math.max(longest, doneNanos - (double) simulation.nowNanos()) / stepNanos)
                + own.bucketSteps(simulation, stepNanos);
    }
}

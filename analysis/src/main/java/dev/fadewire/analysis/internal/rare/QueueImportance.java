package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;

/**
 * The importance function for queue lengths. A frame's sample is the backlog that it finds on arrival. The importance
 * is the backlog less the part of the first frame that has been sent, plus what a token bucket lacks.
 */
final class QueueImportance extends ImportanceFunction {
    private final int highestImportance;

    QueueImportance(EstimationProblem problem) {
        super(problem);
        highestImportance = STEPS_PER_FRAME * event.level()
                + watched.stream()
                        .mapToInt(own -> own.mostBucketSteps(own.serviceNanos() / STEPS_PER_FRAME))
                        .max()
                        .orElseThrow();
    }

    private QueueImportance(QueueImportance original) {
        super(original);
        highestImportance = original.highestImportance;
    }

    @Override
    public void arriving(SyntheticFrame frame, int backlog) {
        if (indexOf(frame) >= 0) {
            sample(backlog);
        }
    }

    @Override
    ImportanceFunction copy() {
        return new QueueImportance(this);
    }

    @Override
    int highestImportance() {
        return highestImportance;
    }

    @Override
    int importanceOf(int index, Simulation simulation) {
        WatchedFlow own = watched.get(index);
        long leftNanos = own.engine(simulation).busyUntilNanos(own.flow().from()) - simulation.nowNanos();
        double sent = leftNanos <= 0 ? 0 : Math.max(0, 1 - (double) leftNanos / own.serviceNanos());
        return (int) (STEPS_PER_FRAME * (simulation.backlog(own.source()) - sent))
                + own.bucketSteps(simulation, own.serviceNanos() / STEPS_PER_FRAME);
    }
}

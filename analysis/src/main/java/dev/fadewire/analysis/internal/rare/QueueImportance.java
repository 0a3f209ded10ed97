package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.simulation.Payload;
import dev.fadewire.emulator.internal.simulation.Simulation;

/** What each arriving frame finds. The importance counts only the part of the first frame that is yet to be sent. */
final class QueueImportance extends ImportanceFunction {
    QueueImportance(EstimationProblem problem) {
        super(problem);
    }

    private QueueImportance(QueueImportance original) {
        super(original);
    }

    @Override
    public void arriving(Payload frame, int backlog) {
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
        return REFINEMENT * event.level();
    }

    @Override
    int importanceOf(int index, Simulation simulation) {
        Watched own = watched.get(index);
        long leftNanos = own.engine(simulation).busyUntilNanos(own.flow().from()) - simulation.nowNanos();
        double sent = leftNanos <= 0 ? 0 : Math.max(0, 1 - (double) leftNanos / own.serviceNanos());
        return (int) (REFINEMENT * (simulation.backlog(own.source()) - sent));
    }
}

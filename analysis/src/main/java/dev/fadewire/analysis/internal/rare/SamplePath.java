package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.simulation.Observer;
import dev.fadewire.emulator.internal.simulation.Simulation;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/** One path through a window: a simulation with its gauge. */
final class SamplePath {
    private final Simulation simulation;
    private final ImportanceFunction gauge;
    private final IntFunction<Observer> observers;
    private final ObservationWindow window;
    private final WorkBudget effort;
    private int importance;

    /** From a snapshot that the seed draws. */
    SamplePath(EstimationProblem problem, ObservationWindow window, long seed, WorkBudget effort) {
        this(new Simulation(problem.workload().seeded(seed)), ImportanceFunction.of(problem), window, effort);
    }

    private SamplePath(Simulation simulation, ImportanceFunction gauge, ObservationWindow window, WorkBudget effort) {
        this.simulation = simulation;
        this.gauge = gauge;
        this.window = window;
        this.effort = effort;
        observers = plan -> gauge;
    }

    /** The same state with another future: a copy must never repeat the random numbers of its original. */
    SamplePath branch(long seed) {
        SamplePath branch = new SamplePath(simulation.copy(), gauge.copy(), window, effort);
        branch.simulation.reseed(seed);
        branch.importance = importance;
        return branch;
    }

    int importance() {
        return importance;
    }

    int highestImportance() {
        return gauge.highestImportance();
    }

    long nowNanos() {
        return simulation.nowNanos();
    }

    /** Runs one event, and passes its samples on; or returns false at the end of the window. */
    boolean step(IntConsumer samples) {
        if (simulation.nextEventNanos() >= window.endNanos()) {
            return false;
        }
        long offered = simulation.offered();
        gauge.sampleInto(simulation.nextEventNanos() < window.warmUpNanos() ? value -> {} : samples);
        simulation.step(observers);
        effort.add(simulation.offered() - offered);
        importance = gauge.importance(simulation);
        return true;
    }
}

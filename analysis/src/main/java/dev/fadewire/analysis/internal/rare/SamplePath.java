package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SimulationListener;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/** One trajectory of the simulation through an observation window, with its current importance. */
final class SamplePath {
    private final Simulation simulation;
    private final ImportanceFunction importanceFunction;
    private final IntFunction<SimulationListener> observers;
    private final ObservationWindow window;
    private final WorkBudget budget;
    private int importance;

    /** Starts a new simulation, whose random initial state comes from the seed. */
    SamplePath(EstimationProblem problem, ObservationWindow window, long seed, WorkBudget budget) {
        this(problem.workload().seeded(seed).start(), ImportanceFunction.of(problem), window, budget);
    }

    private SamplePath(
            Simulation simulation, ImportanceFunction importanceFunction, ObservationWindow window, WorkBudget budget) {
        this.simulation = simulation;
        this.importanceFunction = importanceFunction;
        this.window = window;
        this.budget = budget;
        observers = plan -> importanceFunction;
    }

    /** Copies the path and reseeds the copy, which would otherwise repeat the original's future. */
    SamplePath branch(long seed) {
        SamplePath branch = new SamplePath(simulation.copy(), importanceFunction.copy(), window, budget);
        branch.simulation.reseed(seed);
        branch.importance = importance;
        return branch;
    }

    int importance() {
        return importance;
    }

    int highestImportance() {
        return importanceFunction.highestImportance();
    }

    long nowNanos() {
        return simulation.nowNanos();
    }

    /** Runs one simulation event and passes its samples on. Returns false at the end of the window. */
    boolean step(IntConsumer samples) {
        if (simulation.nextEventNanos() >= window.endNanos()) {
            return false;
        }
        long offered = simulation.offered();
        importanceFunction.sampleInto(simulation.nextEventNanos() < window.warmUpNanos() ? value -> {} : samples);
        simulation.step(observers);
        budget.add(simulation.offered() - offered);
        importance = importanceFunction.importance(simulation);
        return true;
    }
}

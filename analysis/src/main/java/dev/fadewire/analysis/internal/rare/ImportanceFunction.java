package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.simulation.Flow;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SimulationListener;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * RESTART's importance function, which says how near a simulation's state is to the rare event. It also takes the
 * event's samples. The importance has finer steps than the samples (Lamers 2008, section 3.4), so that thresholds can
 * lie between two queue lengths or between two losses.
 */
abstract class ImportanceFunction implements SimulationListener {
    /** The number of importance steps for one queued or lost frame. */
    static final int STEPS_PER_FRAME = 8;

    /** A token bucket adds at most this many steps to the importance. */
    private static final int MOST_BUCKET_STEPS = 1_000_000;

    /**
     * A flow whose frames give samples.
     *
     * @param burstNanos how long its port's token bucket takes to fill up; 0 without one
     */
    record WatchedFlow(int source, Flow flow, double serviceNanos, double burstNanos) {
        /**
         * How many steps of this length the token bucket is short of full. No frame waits until the bucket is empty, so
         * this is the first part of the way to any event in the queue.
         */
        int bucketSteps(Simulation simulation, double stepNanos) {
            return burstNanos == 0 ? 0 : stepsIn((double) engine(simulation).refillNanos(flow.from()), stepNanos);
        }

        int mostBucketSteps(double stepNanos) {
            return burstNanos == 0 ? 0 : stepsIn(burstNanos, stepNanos);
        }

        private int stepsIn(double nanos, double stepNanos) {
            return (int) (nanos / Math.max(stepNanos, burstNanos / MOST_BUCKET_STEPS));
        }

        Engine<SyntheticFrame> engine(Simulation simulation) {
            return simulation.engine(flow.plan());
        }
    }

    final RareEvent event;
    final List<WatchedFlow> watched;

    /** For each traffic source, its index in {@link #watched}, or -1. */
    private final int[] indexes;

    private IntConsumer samples = value -> {};

    ImportanceFunction(EstimationProblem problem) {
        event = problem.event();
        List<Flow> flows = problem.workload().flows();
        watched = problem.watched().stream()
                .map(source -> new WatchedFlow(
                        source,
                        flows.get(source),
                        problem.workload().serviceNanos(flows.get(source)),
                        problem.burstNanos(source)))
                .toList();
        indexes =
                IntStream.range(0, flows.size()).map(problem.watched()::indexOf).toArray();
    }

    ImportanceFunction(ImportanceFunction original) {
        event = original.event;
        watched = original.watched;
        indexes = original.indexes;
    }

    static ImportanceFunction of(EstimationProblem problem) {
        return switch (problem.event().kind()) {
            case QUEUE -> new QueueImportance(problem);
            case DELAY -> new DelayImportance(problem);
            case BURST -> new BurstImportance(problem);
        };
    }

    abstract ImportanceFunction copy();

    /** The upper limit of the importance. Splitting above it would gain nothing. */
    abstract int highestImportance();

    abstract int importanceOf(int index, Simulation simulation);

    final int importance(Simulation simulation) {
        int most = 0;
        for (int index = 0; index < watched.size(); index++) {
            most = Math.max(most, importanceOf(index, simulation));
        }
        return Math.min(most, highestImportance());
    }

    final void sampleInto(IntConsumer sink) {
        samples = sink;
    }

    final void sample(int value) {
        samples.accept(Math.min(event.level(), value));
    }

    /** The index of the frame's flow in {@link #watched}, or -1. */
    final int indexOf(SyntheticFrame frame) {
        return frame.source() < 0 ? -1 : indexes[frame.source()];
    }

    /** A duplicate gets no source, so that it gives no sample. */
    @Override
    public final SyntheticFrame duplicate(SyntheticFrame frame) {
        return new SyntheticFrame(-1, frame.bytes(), frame.header(), frame.offeredNanos());
    }
}

package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.channel.Lossless;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.queue.QueueLimit;
import dev.fadewire.emulator.internal.simulation.Flow;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import java.util.ArrayDeque;
import java.util.List;

/**
 * The importance function for loss bursts. A frame's sample is the number of consecutive losses that end with it, in
 * the order of arrival. Between two losses the importance rises with the retries of the current frame, or with the
 * queue's length and what a token bucket lacks, if only the queue can lose frames.
 */
final class BurstImportance extends ImportanceFunction {
    /**
     * A frame that is neither delivered nor lost yet, with the number of frames right behind it that the queue
     * has dropped.
     */
    private record PendingFrame(SyntheticFrame frame, int dropsBehind) {
        @SuppressWarnings("ReferenceEquality") // two frames may be alike
        boolean is(SyntheticFrame other) {
            return frame == other;
        }

        PendingFrame followedBy(PendingFrame dropped) {
            return new PendingFrame(frame, dropsBehind + 1 + dropped.dropsBehind);
        }
    }

    private final List<ArrayDeque<PendingFrame>> pending;
    private final int[] runs;
    private final long[] retriesBefore;

    /** The number of importance steps from one loss to the next. */
    private final int steps;

    private final boolean followsQueue;

    BurstImportance(EstimationProblem problem) {
        super(problem);
        pending = watched.stream().map(flow -> new ArrayDeque<PendingFrame>()).toList();
        runs = new int[watched.size()];
        retriesBefore = new long[watched.size()];
        Flow first = watched.get(0).flow();
        Settings settings = problem.workload().settingsOf(first);
        followsQueue = !problem.workload().plans().get(first.plan()).isShared()
                && Lossless.INSTANCE.equals(settings.get(Setting.CHANNEL));
        QueueLimit limit = settings.get(Setting.QUEUE);
        steps = followsQueue
                ? (int) Math.min(
                        10_000_000 / event.level(),
                        2
                                + limit.framesOf(first.traffic().bytes())
                                + watched.get(0).mostBucketSteps(watched.get(0).serviceNanos()))
                : STEPS_PER_FRAME;
    }

    private BurstImportance(BurstImportance original) {
        super(original);
        pending = original.pending.stream().map(ArrayDeque::clone).toList();
        runs = original.runs.clone();
        retriesBefore = original.retriesBefore.clone();
        steps = original.steps;
        followsQueue = original.followsQueue;
    }

    @Override
    public void arriving(SyntheticFrame frame, int backlog) {
        if (indexOf(frame) >= 0) {
            pending.get(indexOf(frame)).addLast(new PendingFrame(frame, 0));
        }
    }

    @Override
    public void scheduled(int port, SyntheticFrame frame, long dueNanos) {
        recordOutcome(frame, false);
    }

    @Override
    public void lost(int port, SyntheticFrame frame, DropReason reason) {
        int index = indexOf(frame);
        if (index >= 0
                && (reason == DropReason.QUEUE || reason == DropReason.AQM)
                && pending.get(index).size() > 1
                && !pending.get(index).getFirst().is(frame)) {
            countBehindItsPredecessor(pending.get(index), frame);
        } else {
            recordOutcome(frame, true);
        }
    }

    @Override
    ImportanceFunction copy() {
        return new BurstImportance(this);
    }

    @Override
    int highestImportance() {
        return steps * event.level();
    }

    @Override
    int importanceOf(int index, Simulation simulation) {
        WatchedFlow own = watched.get(index);
        int run = runs[index];
        for (PendingFrame pendingFrame : pending.get(index)) {
            run = Math.max(run, pendingFrame.dropsBehind);
        }
        long retries = own.engine(simulation).counters(own.flow().from()).retries();
        retriesBefore[index] = retriesBefore[index] < 0 ? retries : retriesBefore[index];
        return steps * Math.min(event.level(), run)
                + (int) Math.min(
                        steps - 1,
                        followsQueue
                                ? simulation.backlog(own.source()) + own.bucketSteps(simulation, own.serviceNanos())
                                : retries - retriesBefore[index]);
    }

    /** A full FIFO and PIE drop the newest frame. The others drop at the head, which may be behind a frame on the air. */
    private static void countBehindItsPredecessor(ArrayDeque<PendingFrame> frames, SyntheticFrame frame) {
        if (frames.getLast().is(frame)) {
            PendingFrame dropped = frames.removeLast();
            frames.addLast(frames.removeLast().followedBy(dropped));
            return;
        }
        ArrayDeque<PendingFrame> ahead = new ArrayDeque<>();
        while (!frames.getFirst().is(frame)) {
            ahead.push(frames.removeFirst());
        }
        ahead.push(ahead.pop().followedBy(frames.removeFirst()));
        ahead.forEach(frames::addFirst);
    }

    /** Only the first receiver of a broadcast counts, since the frame is no longer pending for the others. */
    private void recordOutcome(SyntheticFrame frame, boolean isLost) {
        int index = indexOf(frame);
        if (index < 0
                || pending.get(index).isEmpty()
                || !pending.get(index).getFirst().is(frame)) {
            return;
        }
        runs[index] = isLost ? runs[index] + 1 : 0;
        sample(runs[index]);
        for (int drops = pending.get(index).removeFirst().dropsBehind; drops > 0; drops--) {
            sample(++runs[index]);
        }
        retriesBefore[index] = -1; // importanceOf reads the counter again
    }
}

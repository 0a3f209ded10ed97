package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;
import org.jspecify.annotations.Nullable;

/**
 * PIE (RFC 8033, section 4) with timestamps, and with the optional parts that Linux has too: ECN (5.1), derandomisation
 * (5.4) and the cap on a step (5.5). It needs no timer: the periodic updates that are due are made up whenever a frame
 * comes or goes.
 */
final class Pie<F extends Frame> implements QueueDiscipline<F> {
    /** From this probability on, ECN-capable frames are dropped too. */
    private static final double ECN_THRESHOLD = 0.1;

    /** For each of these that the probability lies below, a step is smaller: by half for the first, then by a quarter. */
    private static final double[] TUNING_BOUNDS = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6};

    private static final double LARGEST_STEP = 0.02;
    private static final double IDLE_DECAY = 0.98;

    /** No frame is dropped before the probabilities since the last drop add up to the first, and one is at the second. */
    private static final double LEAST_ACCUMULATED = 0.85;

    private static final double MOST_ACCUMULATED = 8.5;

    private final Fifo<F> frames;
    private Aqm.Pie config;
    private RandomStream random;
    private double dropProbability;
    private double accumulatedProbability;
    private long delayNanos;
    private long oldDelayNanos;
    private long burstAllowanceNanos;

    /** The periods count from the first frame. */
    private long updatedNanos = TimedQueue.NEVER;

    Pie(Aqm.Pie config, RandomStream random) {
        this.config = config;
        this.random = random;
        frames = new Fifo<>();
        burstAllowanceNanos = config.maxBurstNanos();
    }

    private Pie(Pie<F> original) {
        config = original.config;
        random = original.random.copy();
        frames = original.frames.copy();
        dropProbability = original.dropProbability;
        accumulatedProbability = original.accumulatedProbability;
        delayNanos = original.delayNanos;
        oldDelayNanos = original.oldDelayNanos;
        burstAllowanceNanos = original.burstAllowanceNanos;
        updatedNanos = original.updatedNanos;
    }

    @Override
    public @Nullable DropReason enqueue(F frame, long nowNanos, QueueConfig queueConfig) {
        noteArrival(nowNanos);
        if (!frames.hasRoomFor(frame, queueConfig.queue())) {
            accumulatedProbability = 0;
            return DropReason.QUEUE;
        }
        boolean isChosen = burstAllowanceNanos == 0 && dropsEarly();
        if (isChosen) {
            accumulatedProbability = 0;
            if (dropProbability >= ECN_THRESHOLD || !queueConfig.canMark(frame)) {
                return DropReason.AQM;
            }
        }
        frames.adopt(frame, nowNanos, isChosen);
        return null;
    }

    @Override
    public F dequeue(long nowNanos, QueueConfig queueConfig, Dequeued result) {
        catchUp(nowNanos);
        F frame = frames.dequeue(nowNanos, queueConfig, result);
        delayNanos = frames.size() == 0 ? 0 : nowNanos - result.offeredNanos;
        return frame;
    }

    @Override
    public void pass(F frame, long nowNanos) {
        noteArrival(nowNanos);
    }

    @Override
    public boolean retune(Aqm aqm) {
        if (aqm instanceof Aqm.Pie pie) {
            config = pie;
            burstAllowanceNanos = Math.min(burstAllowanceNanos, pie.maxBurstNanos());
            return true;
        }
        return false;
    }

    @Override
    public void adopt(F frame, long offeredNanos, boolean isMarked) {
        frames.adopt(frame, offeredNanos, isMarked);
    }

    @Override
    public void handOver(QueueDiscipline<F> successor) {
        frames.handOver(successor);
    }

    @Override
    public void reseed(RandomStream newRandom) {
        random = newRandom;
    }

    @Override
    public Pie<F> copy() {
        return new Pie<>(this);
    }

    private void noteArrival(long nowNanos) {
        catchUp(nowNanos);
        if (dropProbability == 0 && isLow(delayNanos) && isLow(oldDelayNanos)) {
            burstAllowanceNanos = config.maxBurstNanos();
        }
    }

    private boolean dropsEarly() {
        if ((isLow(oldDelayNanos) && dropProbability < 0.2) || frames.bytes() <= 2 * MTU_BYTES) {
            return false;
        }
        accumulatedProbability = dropProbability == 0 ? 0 : accumulatedProbability + dropProbability;
        return accumulatedProbability >= LEAST_ACCUMULATED
                && (accumulatedProbability >= MOST_ACCUMULATED || random.nextDouble() < dropProbability);
    }

    /** Once an update changes nothing, neither would the rest, so a long silence costs little. */
    private void catchUp(long nowNanos) {
        updatedNanos = Math.min(updatedNanos, nowNanos);
        if (nowNanos - updatedNanos < config.updateNanos()) {
            return;
        }
        long updates = (nowNanos - updatedNanos) / config.updateNanos();
        updatedNanos += updates * config.updateNanos();
        burstAllowanceNanos = Math.max(0, burstAllowanceNanos - updates * config.updateNanos());
        for (boolean hasChanged = true; hasChanged && updates > 0; updates--) {
            double probability = nextProbability();
            hasChanged = probability != dropProbability || oldDelayNanos != delayNanos;
            dropProbability = probability;
            oldDelayNanos = delayNanos;
        }
    }

    /** Section 4.2. */
    private double nextProbability() {
        double step = (config.alphaHertz() * (double) (delayNanos - config.targetNanos())
                        + config.betaHertz() * (double) (delayNanos - oldDelayNanos))
                / 1e9;
        for (int i = 0; i < TUNING_BOUNDS.length && dropProbability < TUNING_BOUNDS[i]; i++) {
            step /= i == 0 ? 2 : 4;
        }
        if (dropProbability >= TUNING_BOUNDS[0]) {
            step = Math.min(step, LARGEST_STEP);
        }
        double decay = delayNanos == 0 && oldDelayNanos == 0 ? IDLE_DECAY : 1;
        return Math.max(0, Math.min(1, (dropProbability + step) * decay));
    }

    private boolean isLow(long someDelayNanos) {
        return 2 * someDelayNanos < config.targetNanos();
    }
}

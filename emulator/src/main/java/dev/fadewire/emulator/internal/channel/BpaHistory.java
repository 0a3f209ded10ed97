package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * Tracks the current run of successes or losses on one link. It forgets outcomes that are older than the TTL, and those
 * beyond the run length at which the curve turns flat.
 */
final class BpaHistory {
    private final BpaCurve bpa;
    private final TimedQueue<Boolean> outcomes;

    BpaHistory(BpaCurve bpa) {
        this(bpa, new TimedQueue<>());
    }

    private BpaHistory(BpaCurve bpa, TimedQueue<Boolean> outcomes) {
        this.bpa = bpa;
        this.outcomes = outcomes;
    }

    BpaCurve bpa() {
        return bpa;
    }

    /** Positive for successes, and negative for losses. */
    int runAt(long nowNanos) {
        while (outcomes.firstNanos() < nowNanos - bpa.ttlNanos()) {
            outcomes.remove();
        }
        return outcomes.isEmpty() || outcomes.first() ? outcomes.size() : -outcomes.size();
    }

    void record(long nowNanos, boolean success) {
        while (!outcomes.isEmpty() && (outcomes.first() != success || outcomes.size() >= bpa.longestRun())) {
            outcomes.remove();
        }
        outcomes.add(nowNanos, success);
    }

    BpaHistory withCurve(BpaCurve other) {
        return new BpaHistory(other, outcomes);
    }

    BpaHistory copy() {
        return new BpaHistory(bpa, outcomes.copy());
    }
}

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.time.TimedQueue;

/** The current run of successes or losses on one link, as far as it is younger than the TTL and matters to the shape. */
final class RunMemory {
    private final Bpa bpa;
    private final TimedQueue<Boolean> outcomes;

    RunMemory(Bpa bpa) {
        this(bpa, new TimedQueue<>());
    }

    private RunMemory(Bpa bpa, TimedQueue<Boolean> outcomes) {
        this.bpa = bpa;
        this.outcomes = outcomes;
    }

    Bpa bpa() {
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
        while (!outcomes.isEmpty() && (outcomes.first() != success || outcomes.size() >= bpa.reach())) {
            outcomes.remove();
        }
        outcomes.add(nowNanos, success);
    }

    RunMemory under(Bpa other) {
        return new RunMemory(other, outcomes);
    }

    RunMemory copy() {
        return new RunMemory(bpa, outcomes.copy());
    }
}

package dev.fadewire.analysis.internal.rare;

/** Counts the simulation events of one thread, and aborts its work at a deadline or a limit on events. */
final class WorkBudget {
    private static final int STEPS_BETWEEN_CHECKS = 1 << 12;

    /** Thrown to abort the work from any depth of splitting. */
    static final class Exhausted extends RuntimeException {
        final boolean isOutOfTime;

        Exhausted(boolean isOutOfTime) {
            this.isOutOfTime = isOutOfTime;
        }
    }

    private final long deadlineMillis;
    private final long mostSteps;
    private long steps;
    private long frames;

    /** The deadline is wall-clock time since 1970, so that it also holds on the other machines of a cluster. */
    WorkBudget(long deadlineMillis, long mostSteps) {
        this.deadlineMillis = deadlineMillis;
        this.mostSteps = mostSteps;
    }

    /** Counts one simulation event, and the frames that were offered in it. */
    void add(long offered) {
        frames += offered;
        if (++steps % STEPS_BETWEEN_CHECKS == 0 && (steps > mostSteps || System.currentTimeMillis() > deadlineMillis)) {
            throw new Exhausted(steps <= mostSteps);
        }
    }

    long steps() {
        return steps;
    }

    long frames() {
        return frames;
    }
}

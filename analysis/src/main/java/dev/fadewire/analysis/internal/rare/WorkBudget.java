package dev.fadewire.analysis.internal.rare;

/** Counts the work of one thread, and ends it when its time is up. */
final class WorkBudget {
    private static final int STEPS_BETWEEN_LOOKS = 1 << 12;

    /** Unwinds work that is given up. */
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

    /** The deadline is a time since 1970, so that it holds on other machines. */
    WorkBudget(long deadlineMillis, long mostSteps) {
        this.deadlineMillis = deadlineMillis;
        this.mostSteps = mostSteps;
    }

    /** One event has run, in which so many frames were offered. */
    void add(long offered) {
        frames += offered;
        if (++steps % STEPS_BETWEEN_LOOKS == 0 && (steps > mostSteps || System.currentTimeMillis() > deadlineMillis)) {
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

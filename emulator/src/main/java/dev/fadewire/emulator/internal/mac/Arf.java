package dev.fadewire.emulator.internal.mac;

/**
 * The state of Auto Rate Fallback (ARF) for one destination. Immutable.
 *
 * @param stepsDown how many rates below the highest it sends
 * @param streak the successes in a row or, if negative, the failures
 * @param isProbing whether the next frame is the first at a higher rate
 */
record Arf(int stepsDown, int streak, boolean isProbing) {
    static final Arf START = new Arf(0, 0, false);

    private static final int SUCCESSES_TO_RISE = 10;
    private static final int FAILURES_TO_FALL = 2;

    Arf afterSuccess() {
        int successes = Math.min(SUCCESSES_TO_RISE, Math.max(0, streak) + 1);
        return successes == SUCCESSES_TO_RISE && stepsDown > 0
                ? new Arf(stepsDown - 1, 0, true)
                : new Arf(stepsDown, successes, false);
    }

    Arf afterFailure(int mostStepsDown) {
        int failures = Math.max(0, -streak) + 1;
        if (isProbing || failures == FAILURES_TO_FALL) {
            return new Arf(stepsDown >= mostStepsDown ? stepsDown : stepsDown + 1, 0, false);
        }
        return new Arf(stepsDown, -failures, false);
    }
}

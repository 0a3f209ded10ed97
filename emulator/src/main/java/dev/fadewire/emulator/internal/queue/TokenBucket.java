package dev.fadewire.emulator.internal.queue;

/**
 * The token bucket of a {@link Rate} with a burst, as in Linux's tbf. Tokens are counted in billionths of a bit, of which
 * a whole number comes in each nanosecond, so that any rate is exact.
 */
final class TokenBucket {
    private static final long TOKENS_PER_BYTE = 8_000_000_000L;

    private Rate rate;
    private long tokens;

    /** The time for which {@link #tokens} holds. It lies ahead while a frame waits for its tokens. */
    private long countedNanos;

    /** It starts full. */
    TokenBucket(Rate rate, long nowNanos) {
        this.rate = rate;
        tokens = capacity();
        countedNanos = nowNanos;
    }

    /** Keeps the tokens that fit, so that a change gives no burst for free. */
    void configure(Rate newRate, long nowNanos) {
        refill(nowNanos);
        if (newRate.burstBytes() < rate.burstBytes()) {
            tokens = Math.min(tokens, TOKENS_PER_BYTE * newRate.burstBytes());
        }
        rate = newRate;
    }

    /** Takes a frame's tokens, and returns how long it must wait for them. A frame may need more than the bucket holds. */
    long take(int frameBytes, long nowNanos) {
        refill(nowNanos);
        tokens -= TOKENS_PER_BYTE * rate.chargedBytes(frameBytes);
        if (tokens >= 0) {
            return 0;
        }
        long waitNanos = -Math.floorDiv(tokens, rate.bitsPerSecond());
        tokens += waitNanos * rate.bitsPerSecond();
        countedNanos += waitNanos;
        return waitNanos;
    }

    /** How long it takes to fill up, from now or from the end of the present frame's wait. */
    long refillNanos(long nowNanos) {
        return Math.max(0, (capacity() - tokens) / rate.bitsPerSecond() - Math.max(0, nowNanos - countedNanos));
    }

    TokenBucket copy() {
        TokenBucket copy = new TokenBucket(rate, countedNanos);
        copy.tokens = tokens;
        return copy;
    }

    private void refill(long nowNanos) {
        long elapsedNanos = nowNanos - countedNanos;
        if (elapsedNanos > 0) {
            boolean isFull = elapsedNanos > (capacity() - tokens) / rate.bitsPerSecond();
            tokens = isFull ? capacity() : Math.min(capacity(), tokens + elapsedNanos * rate.bitsPerSecond());
            countedNanos = nowNanos;
        }
    }

    private long capacity() {
        return TOKENS_PER_BYTE * rate.burstBytes();
    }
}

package dev.fadewire.bridge.internal.driver;

/**
 * Turns a capture's timestamps into a time that starts at 0 and never goes back. A small step back, as between two queues
 * of one card, counts as no gap. A step back of over a second means that the clock was set, or that files were joined, and
 * time goes on from there.
 */
final class CaptureClock {
    private static final long MOST_DISORDER_NANOS = 1_000_000_000;

    /** Leaves room for any delay on top. */
    private static final long LAST_NANOS = Long.MAX_VALUE / 2;

    /** Starts at the maximum, so that the first timestamp is handled like a clock reset. */
    private long latestStamp = Long.MAX_VALUE;

    private long nowNanos;

    long advanceTo(long stampNanos) {
        if (stampNanos < latestStamp - MOST_DISORDER_NANOS) {
            latestStamp = stampNanos;
        } else if (stampNanos > latestStamp) {
            nowNanos += Math.min(stampNanos - latestStamp, LAST_NANOS - nowNanos);
            latestStamp = stampNanos;
        }
        return nowNanos;
    }
}

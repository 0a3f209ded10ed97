package dev.fadewire.serializers.capture;

import java.math.BigInteger;

/**
 * Converts a pcapng interface's timestamps to nanoseconds. Times are kept within 146 years of 1970, so that subtracting
 * two cannot overflow.
 */
final class TimestampScale {
    static final int MICROSECONDS = 6;

    private static final BigInteger BILLION = BigInteger.valueOf(1_000_000_000);

    private static final BigInteger LATEST = BigInteger.valueOf(Long.MAX_VALUE / 2);

    private final BigInteger ticksPerSecond;
    private final BigInteger offsetNanos;

    /** The factor for the fast path, or 0 in the rare case that the conversion needs more than a multiplication. */
    private final long nanosPerTick;

    /** The top bit of {@code resolution} says whether the rest is a negative power of two or of ten. */
    TimestampScale(int resolution, long offsetSeconds) {
        ticksPerSecond = BigInteger.valueOf((resolution & 0x80) != 0 ? 2 : 10).pow(resolution & 0x7f);
        offsetNanos = BigInteger.valueOf(offsetSeconds).multiply(BILLION);
        boolean whole = offsetSeconds == 0 && BILLION.mod(ticksPerSecond).signum() == 0;
        nanosPerTick = whole ? BILLION.divide(ticksPerSecond).longValue() : 0;
    }

    long toNanos(long unsignedTicks) {
        long product = unsignedTicks * nanosPerTick;
        if (nanosPerTick != 0
                && product >= 0
                && product <= LATEST.longValue()
                && Math.multiplyHigh(unsignedTicks, nanosPerTick) == 0) {
            return product;
        }
        BigInteger nanos = exactNanos(new BigInteger(Long.toUnsignedString(unsignedTicks)));
        if (nanos.compareTo(LATEST) > 0) {
            nanos = exactNanos(BigInteger.valueOf(unsignedTicks)); // a time before 1970 that has wrapped around
        }
        return nanos.max(LATEST.negate()).min(LATEST).longValue();
    }

    private BigInteger exactNanos(BigInteger ticks) {
        return ticks.multiply(BILLION).divide(ticksPerSecond).add(offsetNanos);
    }
}

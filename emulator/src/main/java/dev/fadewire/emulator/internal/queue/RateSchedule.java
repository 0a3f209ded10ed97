package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.time.RowTimes;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.function.IntToLongFunction;

/**
 * The rates of a measured trace, known ahead, so that a frame's end can be told at its start. A question costs a binary
 * search, and a step for each row that it spans. Immutable.
 */
public final class RateSchedule {
    /** The rate of a row that leaves it as it is. */
    public static final long UNCHANGED = -2;

    private final RowTimes times;
    private final IntToLongFunction rates;
    private final long lastRate;
    private final double meanBitsPerSecond;

    /** The function gives each row's rate as {@link Rate#bitsPerSecond} has it, or {@link #UNCHANGED}, but not for all. */
    public RateSchedule(RowTimes times, IntToLongFunction rates) {
        this.times = times;
        this.rates = rates;
        long rate = UNCHANGED;
        for (int row = times.rows() - 1; rate == UNCHANGED; row--) {
            rate = rates.applyAsLong(row);
        }
        lastRate = rate;
        meanBitsPerSecond = meanRate();
    }

    /** Whether it sends nothing from some time on. One that also loops must not be used. */
    public boolean stopsForGood() {
        return times.periodNanos() == 0 ? lastRate == Rate.STOPPED : meanBitsPerSecond == 0;
    }

    /** What a frame takes at the mean rate; 0 if that has no limit, or is 0. */
    public double meanNanosFor(int bytes) {
        return meanBitsPerSecond == 0 ? 0 : 8e9 * bytes / meanBitsPerSecond;
    }

    /** The time of the first row after this time. */
    long rowAfter(long timeNanos) {
        return times.nanosOf(times.turnAfter(timeNanos));
    }

    /** When a link that is stopped at this time sends again, or {@link TimedQueue#NEVER}. */
    long resumptionAfter(long timeNanos) {
        long turn = times.turnAfter(timeNanos);
        while (times.nanosOf(turn) != TimedQueue.NEVER && rateAfter(turn, Rate.STOPPED) == Rate.STOPPED) {
            turn++;
        }
        return times.nanosOf(turn);
    }

    /** How long so many bits take from this time and rate on. If the link stops for good meanwhile, they end then. */
    long nanosFor(long bits, long startNanos, long startRate) {
        double bitNanosLeft = 1e9 * (double) bits;
        long rate = startRate;
        long fromNanos = startNanos;
        long sentUntilNanos = startNanos;
        for (long turn = times.turnAfter(startNanos); rate != 0; turn++) {
            long untilNanos = times.nanosOf(turn);
            if (rate != Rate.STOPPED) {
                double bitNanos = (double) rate * (double) (untilNanos - fromNanos);
                if (bitNanosLeft <= bitNanos) {
                    return fromNanos - startNanos + Math.round(bitNanosLeft / (double) rate);
                }
                bitNanosLeft -= bitNanos;
                sentUntilNanos = untilNanos;
            }
            if (untilNanos == TimedQueue.NEVER) {
                return sentUntilNanos - startNanos;
            }
            fromNanos = untilNanos;
            rate = rateAfter(turn, rate);
        }
        return fromNanos - startNanos;
    }

    private long rateAfter(long turn, long before) {
        long rate = rates.applyAsLong(times.rowOf(turn));
        return rate == UNCHANGED ? before : rate;
    }

    /** The mean over one period, or else up to the last row. */
    private double meanRate() {
        double bitNanos = 0;
        long nanos = 0;
        long rate = times.periodNanos() == 0 ? UNCHANGED : lastRate;
        for (int turn = 0; turn < times.rows() && times.nanosOf(turn + 1L) != TimedQueue.NEVER; turn++) {
            rate = rateAfter(turn, rate);
            long heldNanos = times.nanosOf(turn + 1L) - times.nanosOf(turn);
            if (rate != UNCHANGED && heldNanos > 0) {
                bitNanos += amountOf(rate) * (double) heldNanos;
                nanos += heldNanos;
            }
        }
        return nanos == 0 ? amountOf(lastRate) : bitNanos / (double) nanos;
    }

    private static double amountOf(long rate) {
        return rate == 0 ? Double.POSITIVE_INFINITY : (double) Math.max(0, rate);
    }
}

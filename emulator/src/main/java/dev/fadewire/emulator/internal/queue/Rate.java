package dev.fadewire.emulator.internal.queue;

/**
 * A steady rate, as in {@code 10mbit} or {@code 8mbit,overhead=10,cell=48,cell-overhead=5}.
 *
 * @param bitsPerSecond 0 for no limit, or {@link #STOPPED}
 * @param overhead bytes added to each frame, or taken from it
 * @param cell if not 0, frames go in whole cells of so many bytes, each with its own overhead
 * @param burstBytes if not 0, the size of a token bucket, and frames for which it has tokens take no time
 */
public record Rate(long bitsPerSecond, int overhead, int cell, int cellOverhead, long burstBytes) {
    /** The {@link TokenBucket} can count so many. */
    public static final long MOST_BURST_BYTES = 1L << 30;

    /** Stands for the rate at which nothing is sent. Only a {@link RateSchedule} has it. */
    public static final long STOPPED = -1;

    /** How long a frame takes in the long run; 0 without a limit. */
    public double nanosFor(int frameBytes) {
        return bitsPerSecond <= 0 ? 0 : 8e9 * (double) chargedBytes(frameBytes) / (double) bitsPerSecond;
    }

    /** A lower bound on how long a frame takes. */
    public long leastNanosFor(int frameBytes) {
        return burstBytes > 0 ? 0 : (long) nanosFor(frameBytes);
    }

    /** How long an empty bucket takes to fill up; 0 without one. */
    public double burstNanos() {
        return burstBytes == 0 ? 0 : 8e9 * (double) burstBytes / (double) bitsPerSecond;
    }

    /** What a frame takes of the rate. */
    long chargedBytes(int frameBytes) {
        long bytes = Math.max(0, frameBytes + overhead);
        return cell == 0 ? bytes : Math.min(1 << 28, (bytes + cell - 1) / cell * Math.max(0, cell + cellOverhead));
    }
}

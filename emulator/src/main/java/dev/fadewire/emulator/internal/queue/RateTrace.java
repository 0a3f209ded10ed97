package dev.fadewire.emulator.internal.queue;

/** A mahimahi trace: the milliseconds at which 1500 bytes may leave, repeated with the last as the period. Immutable. */
public final class RateTrace {
    /** mahimahi counts the 4 bytes that a TUN device puts before each packet, so a chance holds more of few large ones. */
    static final int CHANCE_BYTES = 1504;

    static final int PACKET_OVERHEAD_BYTES = 4;

    private final long[] nanos;

    /** Takes over the times, which must not fall and must end above 0. */
    public RateTrace(long[] nanos) {
        this.nanos = nanos;
    }

    /** What a packet takes on average over the whole trace. */
    public double meanNanosFor(int bytes) {
        return (double) period() * (bytes + PACKET_OVERHEAD_BYTES) / CHANCE_BYTES / nanos.length;
    }

    /** Chances are numbered from 0, on through the repetitions. */
    long timeOf(long chance) {
        return chance / nanos.length * period() + nanos[(int) (chance % nanos.length)];
    }

    long firstChanceFrom(long timeNanos) {
        long round = Math.max(0, timeNanos - 1) / period();
        int low = 0;
        for (int high = nanos.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (nanos[middle] < timeNanos - round * period()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return round * nanos.length + low;
    }

    private long period() {
        return nanos[nanos.length - 1];
    }
}

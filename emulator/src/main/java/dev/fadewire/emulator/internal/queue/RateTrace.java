package dev.fadewire.emulator.internal.queue;

/** A mahimahi trace: the milliseconds at which 1500 bytes may leave, repeated with the last as the period. Immutable. */
public final class RateTrace {
    /**
     * The bytes of one delivery opportunity. As in mahimahi, they include the 4 that a TUN device puts before each
     * packet.
     */
    static final int OPPORTUNITY_BYTES = 1504;

    static final int PACKET_OVERHEAD_BYTES = 4;

    private final long[] nanos;

    /** Takes over the times, which must not fall and must end above 0. */
    public RateTrace(long[] nanos) {
        this.nanos = nanos;
    }

    /** What a packet takes on average over the whole trace. */
    public double meanNanosFor(int bytes) {
        return (double) period() * (bytes + PACKET_OVERHEAD_BYTES) / OPPORTUNITY_BYTES / nanos.length;
    }

    /** The time of a delivery opportunity. They are numbered from 0, across all repetitions of the trace. */
    long timeOf(long opportunity) {
        return opportunity / nanos.length * period() + nanos[(int) (opportunity % nanos.length)];
    }

    long firstOpportunityFrom(long timeNanos) {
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

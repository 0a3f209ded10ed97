package dev.fadewire.emulator.internal.queue;

import java.util.Arrays;

/** Accounts for every frame that entered at one port: received + duplicated = delivered + lost for each reason + still inside. */
@SuppressWarnings("EnumOrdinal") // the index of a private array
public final class Counters {
    private static final int REASONS = DropReason.values().length;
    private static final Counters ZERO = new Counters();

    private final long[] lost = new long[REASONS];
    private long received;
    private long delivered;
    private long damaged;
    private long inside;
    private long duplicated;
    private long spared;
    private long marked;
    private long droppedByPie;
    private long deliveredBytes;
    private long delays;
    private long attempts;
    private long retries;
    private long collisions;
    private double delaySumNanos;
    private long latestDelayNanos;

    public long received() {
        return received;
    }

    public long delivered() {
        return delivered;
    }

    /** Frames that were delivered with bit errors. */
    public long damaged() {
        return damaged;
    }

    public long duplicated() {
        return duplicated;
    }

    /** Frames that did not match the filter, and so passed unimpaired. */
    public long spared() {
        return spared;
    }

    /** Frames that got ECN's mark. */
    public long marked() {
        return marked;
    }

    /** The part of the frames lost to {@link DropReason#AQM} that PIE dropped. CoDel dropped the rest. */
    public long droppedByPie() {
        return droppedByPie;
    }

    /** The total length of the delivered frames. */
    public long deliveredBytes() {
        return deliveredBytes;
    }

    /** How many frames have entered the delay line, whose times in the link {@link #delaySumNanos} adds up. */
    public long delays() {
        return delays;
    }

    public double delaySumNanos() {
        return delaySumNanos;
    }

    /** The total delay of the frame that entered the delay line last. */
    public long latestDelayNanos() {
        return latestDelayNanos;
    }

    /** How often a station has won access to the medium for a frame, retries included. */
    public long attempts() {
        return attempts;
    }

    public long retries() {
        return retries;
    }

    /** Attempts that were lost to another frame, at the station that they were for. */
    public long collisions() {
        return collisions;
    }

    public long lost(DropReason reason) {
        return lost[reason.ordinal()];
    }

    /** The frames lost for all reasons together. */
    public long lost() {
        return Arrays.stream(lost).sum();
    }

    /** Frames in the queue, on the air or in the delay line. */
    public long inside() {
        return inside;
    }

    /** Counts frames that the driver received but could not offer to the link. */
    public void countRefused(DropReason reason, int frames) {
        received += frames;
        lost[reason.ordinal()] += frames;
    }

    /** Takes back the delivery of frames that the driver could not pass on. */
    public void countUndelivered(DropReason reason, int frames) {
        delivered -= frames;
        lost[reason.ordinal()] += frames;
    }

    /** Takes back the delivery of frames that the driver holds for now; a negative number lets them go. */
    public void countHeld(int frames) {
        delivered -= frames;
        inside += frames;
    }

    /** The sum of both, which stay as they are. */
    public Counters plus(Counters other) {
        Counters sum = new Counters();
        sum.received = received + other.received;
        sum.delivered = delivered + other.delivered;
        sum.damaged = damaged + other.damaged;
        sum.inside = inside + other.inside;
        sum.duplicated = duplicated + other.duplicated;
        sum.spared = spared + other.spared;
        sum.marked = marked + other.marked;
        sum.droppedByPie = droppedByPie + other.droppedByPie;
        sum.deliveredBytes = deliveredBytes + other.deliveredBytes;
        sum.delays = delays + other.delays;
        sum.attempts = attempts + other.attempts;
        sum.retries = retries + other.retries;
        sum.collisions = collisions + other.collisions;
        sum.delaySumNanos = delaySumNanos + other.delaySumNanos;
        sum.latestDelayNanos = latestDelayNanos;
        for (int i = 0; i < lost.length; i++) {
            sum.lost[i] = lost[i] + other.lost[i];
        }
        return sum;
    }

    public Counters copy() {
        return plus(ZERO);
    }

    public void countAttempt(boolean isRetry) {
        attempts++;
        retries += isRetry ? 1 : 0;
    }

    public void countCollision() {
        collisions++;
    }

    public void countReceived() {
        received++;
        inside++;
    }

    void countDamaged() {
        damaged++;
    }

    public void countDuplicated() {
        duplicated++;
        inside++;
    }

    public void countSpared() {
        spared++;
    }

    void countMarked() {
        marked++;
    }

    void countDroppedByPie() {
        droppedByPie++;
    }

    void countDelay(long nanos) {
        delays++;
        latestDelayNanos = nanos;
        delaySumNanos += (double) nanos;
    }

    void countDelivered(int bytes) {
        deliveredBytes += bytes;
        delivered++;
        inside--;
    }

    void countLost(DropReason reason) {
        lost[reason.ordinal()]++;
        inside--;
    }
}

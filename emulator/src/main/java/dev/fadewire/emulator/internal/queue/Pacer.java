package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import org.jspecify.annotations.Nullable;

/**
 * Works out how long each frame occupies the link: the longest of its time at the rate, its time on the trace and the
 * channel's airtime. With a burst, its time at the rate is its wait for tokens.
 */
public final class Pacer {

    private Rate rate = new Rate(0, 0, 0, 0, 0);
    private @Nullable TokenBucket bucket;
    private @Nullable RateTrace trace;
    private long freeAtNanos;

    /** The fraction of a nanosecond that carries over to the next frame, so that any rate is exact. */
    private long remainder;

    private long traceStartNanos;
    private long opportunity;
    private long opportunityBytesUsed;

    private @Nullable RateSchedule schedule;
    /** The schedule has no row before this time that has not been applied. */
    private long steadyUntilNanos;

    private long stoppedUntilNanos;

    /** Takes the rates that {@link #configure} will bring, before the first frame. */
    public void follow(RateSchedule rates) {
        schedule = rates;
        stopOrResume(rate, 0);
    }

    /** A new trace starts now. */
    public void configure(Rate newRate, @Nullable RateTrace newTrace, long nowNanos) {
        stopOrResume(newRate, nowNanos);
        rate = newRate;
        remainder = 0;
        if (rate.burstBytes() == 0) {
            bucket = null;
        } else if (bucket == null) {
            bucket = new TokenBucket(rate, nowNanos);
        } else {
            bucket.configure(rate, nowNanos);
        }

        if (newTrace != trace) {
            trace = newTrace;
            traceStartNanos = nowNanos;
            opportunity = 0;
            opportunityBytesUsed = 0;
        }
    }

    public long freeAtNanos() {
        return Math.max(freeAtNanos, stoppedUntilNanos);
    }

    public boolean isSending(long nowNanos) {
        return freeAtNanos > nowNanos;
    }

    /** How long the token bucket takes to fill up once the present frame has left; 0 without one. */
    public long refillNanos(long nowNanos) {
        return bucket == null ? 0 : bucket.refillNanos(nowNanos);
    }

    /** Sends one frame. The sampler is null if the channel was already applied before the queue. */
    public void send(Frame frame, long startNanos, @Nullable ErrorSampler sampler, Transmission transmission) {
        long durationNanos = Math.max(nanosOnSchedule(frame, startNanos), nanosOnTrace(frame, startNanos));
        transmission.begin(frame, startNanos, durationNanos, rate.bitsPerSecond());
        if (sampler != null) {
            sampler.decide(transmission);
        }
        freeAtNanos = startNanos + Math.max(durationNanos, transmission.durationNanos());
    }

    public Pacer copy() {
        Pacer copy = new Pacer();
        copy.rate = rate;
        copy.bucket = bucket == null ? null : bucket.copy();
        copy.trace = trace;
        copy.freeAtNanos = freeAtNanos;
        copy.remainder = remainder;
        copy.traceStartNanos = traceStartNanos;
        copy.opportunity = opportunity;
        copy.opportunityBytesUsed = opportunityBytesUsed;
        copy.schedule = schedule;
        copy.steadyUntilNanos = steadyUntilNanos;
        copy.stoppedUntilNanos = stoppedUntilNanos;
        return copy;
    }

    private void stopOrResume(Rate newRate, long nowNanos) {
        if (newRate.bitsPerSecond() != Rate.STOPPED) {
            stoppedUntilNanos = rate.bitsPerSecond() == Rate.STOPPED ? nowNanos : stoppedUntilNanos;
        } else if (schedule != null && stoppedUntilNanos <= nowNanos) {
            stoppedUntilNanos = schedule.resumptionAfter(nowNanos);
        }
    }

    /** A frame that is still being sent when the schedule changes the rate goes on at the new one. */
    private long nanosOnSchedule(Frame frame, long startNanos) {
        long steadyNanos = nanosAtRate(frame, startNanos);
        if (schedule == null) {
            return steadyNanos;
        }
        if (steadyUntilNanos <= startNanos) {
            steadyUntilNanos = schedule.rowAfter(startNanos);
        }
        return startNanos + steadyNanos <= steadyUntilNanos
                ? steadyNanos
                : schedule.nanosFor(8 * rate.chargedBytes(frame.bytes()), startNanos, rate.bitsPerSecond());
    }

    private long nanosAtRate(Frame frame, long startNanos) {
        if (rate.bitsPerSecond() == 0) {
            return 0;
        }
        if (bucket != null) {
            return bucket.take(frame.bytes(), startNanos);
        }
        long bitNanos = 8_000_000_000L * rate.chargedBytes(frame.bytes()) + (startNanos == freeAtNanos ? remainder : 0);
        remainder = bitNanos % rate.bitsPerSecond();
        return bitNanos / rate.bitsPerSecond();
    }

    /**
     * Counts only the IP packet. A frame may span delivery opportunities, and the unused bytes of a past one are lost.
     */
    private long nanosOnTrace(Frame frame, long startNanos) {
        if (trace == null) {
            return 0;
        }
        long sinceStart = startNanos - traceStartNanos;
        if (trace.timeOf(opportunity) < sinceStart) {
            opportunity = trace.firstOpportunityFrom(sinceStart);
            opportunityBytesUsed = 0;
        }
        long lastByte = opportunityBytesUsed
                + Math.max(0, frame.mpduBytes() - Frame.MPDU_OVERHEAD)
                + RateTrace.PACKET_OVERHEAD_BYTES
                - 1;
        opportunity += lastByte / RateTrace.OPPORTUNITY_BYTES;
        opportunityBytesUsed = lastByte % RateTrace.OPPORTUNITY_BYTES + 1;
        return trace.timeOf(opportunity) - sinceStart;
    }
}

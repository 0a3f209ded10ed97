package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import org.jspecify.annotations.Nullable;

/** Sends one frame at a time. Of its rate, its trace and the channel's own airtime, the one that takes longest counts. */
public final class Pacer {

    private Rate rate = new Rate(0, 0, 0, 0);
    private @Nullable RateTrace trace;
    private long freeAtNanos;

    /** Fractions of a nanosecond go from frame to frame, so that any rate is exact. */
    private long remainder;

    private long traceStartNanos;
    private long chance;
    private long bytesUsedOfChance;

    /** A new trace starts now. */
    public void configure(Rate newRate, @Nullable RateTrace newTrace, long nowNanos) {
        rate = newRate;
        remainder = 0;

        if (newTrace != trace) {
            trace = newTrace;
            traceStartNanos = nowNanos;
            chance = 0;
            bytesUsedOfChance = 0;
        }
    }

    public long freeAtNanos() {
        return freeAtNanos;
    }

    /** Without a sampler, the frame has met its channel already. */
    public void send(Frame frame, long startNanos, @Nullable ErrorSampler sampler, Transmission transmission) {
        long durationNanos = Math.max(nanosAtRate(frame, startNanos), nanosOnTrace(frame, startNanos));
        transmission.begin(frame, startNanos, durationNanos, rate.bitsPerSecond());
        if (sampler != null) {
            sampler.decide(transmission);
        }
        freeAtNanos = startNanos + Math.max(durationNanos, transmission.durationNanos());
    }

    public Pacer copy() {
        Pacer copy = new Pacer();
        copy.rate = rate;
        copy.trace = trace;
        copy.freeAtNanos = freeAtNanos;
        copy.remainder = remainder;
        copy.traceStartNanos = traceStartNanos;
        copy.chance = chance;
        copy.bytesUsedOfChance = bytesUsedOfChance;
        return copy;
    }

    private long nanosAtRate(Frame frame, long startNanos) {
        if (rate.bitsPerSecond() == 0) {
            return 0;
        }
        long bitNanos = 8_000_000_000L * rate.chargedBytes(frame.bytes()) + (startNanos == freeAtNanos ? remainder : 0);
        remainder = bitNanos % rate.bitsPerSecond();
        return bitNanos / rate.bitsPerSecond();
    }

    /** It counts the IP packet alone. A frame may span chances, and what is left of a chance that has passed is lost. */
    private long nanosOnTrace(Frame frame, long startNanos) {
        if (trace == null) {
            return 0;
        }
        long sinceStart = startNanos - traceStartNanos;
        if (trace.timeOf(chance) < sinceStart) {
            chance = trace.firstChanceFrom(sinceStart);
            bytesUsedOfChance = 0;
        }
        long lastByte = bytesUsedOfChance
                + Math.max(0, frame.mpduBytes() - Frame.MPDU_OVERHEAD)
                + RateTrace.PACKET_OVERHEAD_BYTES
                - 1;
        chance += lastByte / RateTrace.CHANCE_BYTES;
        bytesUsedOfChance = lastByte % RateTrace.CHANCE_BYTES + 1;
        return trace.timeOf(chance) - sinceStart;
    }
}

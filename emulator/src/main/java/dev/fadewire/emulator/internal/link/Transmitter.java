package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Judge;
import dev.fadewire.emulator.internal.channel.Transmission;
import org.jspecify.annotations.Nullable;

/** Sends one frame at a time. Of its rate, its trace and the channel's own airtime, the one that takes longest counts. */
final class Transmitter {

    private Rate rate = new Rate(0, 0, 0, 0);
    private @Nullable RateTrace trace;
    private long freeAtNanos;

    /** Fractions of a nanosecond go from frame to frame, so that any rate is exact. */
    private long remainder;

    private long traceStartNanos;
    private long chance;
    private long bytesUsedOfChance;

    /** A new trace starts now. */
    void configure(Settings settings, long nowNanos) {
        rate = settings.get(Setting.RATE);
        remainder = 0;
        RateTrace next = settings.get(Setting.TRACE).orElse(null);
        if (next != trace) {
            trace = next;
            traceStartNanos = nowNanos;
            chance = 0;
            bytesUsedOfChance = 0;
        }
    }

    long freeAtNanos() {
        return freeAtNanos;
    }

    /** Without a judge, the frame has met its channel already. */
    void send(Frame frame, long startNanos, @Nullable Judge judge, Transmission transmission) {
        long durationNanos = Math.max(nanosAtRate(frame, startNanos), nanosOnTrace(frame, startNanos));
        transmission.begin(frame, startNanos, durationNanos, rate.bitsPerSecond());
        if (judge != null) {
            judge.decide(transmission);
        }
        freeAtNanos = startNanos + Math.max(durationNanos, transmission.durationNanos());
    }

    Transmitter copy() {
        Transmitter copy = new Transmitter();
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

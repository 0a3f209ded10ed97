package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Judge;
import dev.fadewire.emulator.internal.channel.Transmission;

/** Sends one frame at a time. It carries fractions of a nanosecond from frame to frame, so that any rate is exact. */
final class Transmitter {
    private final long bitsPerSecond;
    private long freeAtNanos;
    private long remainder;

    /** With a rate of 0, frames take no time. */
    Transmitter(long bitsPerSecond) {
        this.bitsPerSecond = bitsPerSecond;
    }

    long freeAtNanos() {
        return freeAtNanos;
    }

    /** The whole nanoseconds that so many bytes take. */
    long nanosFor(int bytes) {
        return bitsPerSecond == 0 ? 0 : 8_000_000_000L * bytes / bitsPerSecond;
    }

    /** Sends a frame through the channel. Where that has an airtime of its own, the longer of the two counts. */
    void send(Frame frame, long startNanos, Judge judge, Transmission transmission) {
        long durationNanos = 0;
        if (bitsPerSecond != 0) {
            long bitNanos = 8_000_000_000L * frame.bytes() + (startNanos == freeAtNanos ? remainder : 0);
            durationNanos = bitNanos / bitsPerSecond;
            remainder = bitNanos % bitsPerSecond;
        }
        transmission.begin(frame, startNanos, durationNanos, bitsPerSecond);
        judge.decide(transmission);
        freeAtNanos = startNanos + Math.max(durationNanos, transmission.durationNanos());
    }

    Transmitter copy() {
        Transmitter copy = new Transmitter(bitsPerSecond);
        copy.freeAtNanos = freeAtNanos;
        copy.remainder = remainder;
        return copy;
    }
}

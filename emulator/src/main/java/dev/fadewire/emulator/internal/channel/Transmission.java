package dev.fadewire.emulator.internal.channel;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.BitSet;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One frame's time on the air, and its fate. A link reuses one for all its frames, so a listener must not keep it. */
public final class Transmission {
    private final Exposure exposure = new Exposure();
    private final BitSet hits = new BitSet(0);
    private @Nullable Frame frame;
    private long startNanos;
    private long durationNanos;
    private long bitsPerSecond;
    private int bits;
    private @Nullable PhyRate phyRate;
    private double hertz;
    private double powerDbm;
    private double signalDbm = Double.NaN;
    private double noiseDbm;
    private @Nullable Supplier<String> cause;
    private String erasure = "";
    private final Supplier<String> erasureCause = this::erasure;
    private int run;
    private boolean isMarked;
    private Fate fate = Fate.INTACT;
    private double hazardBeforeError;
    private @Nullable RandomStream undrawnPositions;

    /** Starts over with the next frame, as the link's own rate would send it. */
    public void begin(Frame next, long start, long duration, long linkBitsPerSecond) {
        frame = next;
        startNanos = start;
        durationNanos = duration;
        PhyRate own = next.hints().rate();
        bitsPerSecond = linkBitsPerSecond == 0 && own != null ? own.bitsPerSecond() : linkBitsPerSecond;
        bits = 8 * next.bytes();
        phyRate = null;
        hertz = next.hints().hertz();
        measure(next.hints().powerDbm(), Double.NaN, Double.NaN);
        cause = null;
        run = 0;
        isMarked = false;
        fate = Fate.INTACT;
        undrawnPositions = null;
        hits.clear();
        exposure.clear();
    }

    /** Starts over with an MPDU on shared air. */
    public void begin(Frame next, long start, PhyRate rate, long duration, double carrierHertz) {
        begin(next, start, duration, rate.bitsPerSecond());
        phyRate = rate;
        bits = 8 * next.mpduBytes();
        hertz = carrierHertz;
    }

    /** Exposes the next so many bits. */
    public void expose(int bitCount, double ber) {
        exposure.add(bitCount, Exposure.hazardOf(ber));
    }

    /** Lets a channel expose the same bits again. */
    public void rewind() {
        exposure.rewind();
    }

    /** The frame is lost whole, and with no chance. */
    public void erase(String why) {
        exposure.erase(Double.POSITIVE_INFINITY);
        fate = Fate.ERASED;
        erasure = why;
        cause = erasureCause;
    }

    public long startNanos() {
        return startNanos;
    }

    public long durationNanos() {
        return durationNanos;
    }

    /** The time from the start to the frame's first bit. */
    public long preambleNanos() {
        return phyRate == null ? 0 : phyRate.preambleNanos(frame().hints().shortPreamble());
    }

    /** 0 where neither the link nor the frame has a rate. */
    public long bitsPerSecond() {
        return bitsPerSecond;
    }

    /** Where there is one, the channel exposed the frame's MPDU, and otherwise its bytes as captured. */
    public @Nullable PhyRate phyRate() {
        return phyRate;
    }

    /** NaN where the channel does not know it, as are the three powers. */
    public double hertz() {
        return hertz;
    }

    public double powerDbm() {
        return powerDbm;
    }

    public double signalDbm() {
        return signalDbm;
    }

    public double noiseDbm() {
        return noiseDbm;
    }

    public Fate fate() {
        return fate;
    }

    /**
     * The bits that were hit, in the order of sending: bit {@code i} is bit {@code i % 8} of byte {@code i / 8}. They are
     * drawn on first demand, from a stream of their own, so asking changes no frame's fate.
     */
    public BitSet hits() {
        if (undrawnPositions != null) {
            exposure.drawErrors(hazardBeforeError, undrawnPositions, hits);
            undrawnPositions = null;
        }
        return hits;
    }

    /** Whether the frame is to carry ECN's "congestion experienced". */
    public boolean isMarked() {
        return isMarked;
    }

    /** The mark may stand in for the frame's loss. */
    public void markCongestion(boolean sparesIt) {
        isMarked = true;
        fate = sparesIt ? Fate.INTACT : fate;
    }

    /** Hits one bit of the frame, this share of the way through it. */
    public void corrupt(double share) {
        fate = Fate.DAMAGED;
        hits.set((int) (share * bits));
        cause = () -> "corrupt";
    }

    /** The channel and its state, as this frame met it. */
    public String channelState() {
        return cause == null ? "" : cause.get();
    }

    /** By the channel alone, without any BPA. */
    public double lossProbability() {
        return Math.abs(Math.expm1(-exposure.total()));
    }

    /** Why the frame did not arrive intact, as in {@code 3 bit errors (gilbert-elliott, bad state)}. */
    public String explain() {
        int errors = hits().cardinality();
        String what = errors == 0 ? "whole frame" : errors + (errors == 1 ? " bit error" : " bit errors");
        StringJoiner why = new StringJoiner("; ", " (", ")");
        if (cause != null) {
            why.add(cause.get());
        }
        if (run != 0) {
            why.add("bpa after " + Math.abs(run) + (run > 0 ? " delivered" : " lost") + " in a row");
        }
        return what + why;
    }

    public Frame frame() {
        return requireNonNull(frame);
    }

    private String erasure() {
        return erasure;
    }

    int bits() {
        return bits;
    }

    Exposure exposure() {
        return exposure;
    }

    /** Sends the frame's MPDU over an 802.11 PHY. */
    void sendAt(PhyRate rate) {
        phyRate = rate;
        bitsPerSecond = rate.bitsPerSecond();
        bits = 8 * frame().mpduBytes();
        durationNanos = rate.airtimeNanos(frame().mpduBytes(), frame().hints().shortPreamble());
    }

    /** A frame's own frequency stands. */
    void tune(double carrierHertz) {
        hertz = Double.isNaN(hertz) ? carrierHertz : hertz;
    }

    public void measure(double sentDbm, double receivedDbm, double floorDbm) {
        powerDbm = sentDbm;
        signalDbm = receivedDbm;
        noiseDbm = floorDbm;
    }

    /** Names the channel and its state, in case the frame is lost. */
    public void blame(Supplier<String> channelAndState) {
        cause = channelAndState;
    }

    void follow(int runLength) {
        run = runLength;
    }

    /** The frame meets its first error after so much hazard. */
    void fail(double hazard, RandomStream positions) {
        fate = exposure.isBitError(hazard) ? Fate.DAMAGED : Fate.ERASED;
        hazardBeforeError = hazard;
        undrawnPositions = fate == Fate.DAMAGED ? positions : null;
    }
}

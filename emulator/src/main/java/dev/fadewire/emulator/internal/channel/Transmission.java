package dev.fadewire.emulator.internal.channel;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.BitSet;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One frame's time on the air, and its fate. A link reuses one for all its frames, so a listener must not keep it. */
public final class Transmission implements FrameOnAir {
    private final ErrorHazards hazards = new ErrorHazards();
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

    private String stateLabel = "";

    private final Supplier<String> stateLabelSupplier = this::stateLabel;
    private double latestProbability;
    private double latestHazard;
    private int run;
    private boolean isMarked;
    private Fate fate = Fate.INTACT;
    private double hazardBeforeError;
    private @Nullable RandomStream undrawnPositions;

    /** For the built-in models that also set the frame's rate, frequency or signal. The engine passes no other kind of frame. */
    static Transmission of(FrameOnAir frame) {
        return (Transmission) frame;
    }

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
        hazards.clear();
    }

    /** Starts over with an MPDU on shared air. */
    public void begin(Frame next, long start, PhyRate rate, long duration, double carrierHertz) {
        begin(next, start, duration, rate.bitsPerSecond());
        phyRate = rate;
        bits = 8 * next.mpduBytes();
        hertz = carrierHertz;
    }

    @Override
    public void exposeBits(int count, double bitErrorRate) {
        hazards.add(count, hazardOf(bitErrorRate));
    }

    @Override
    public void loseWith(double probability) {
        hazards.erase(hazardOf(probability));
    }

    @Override
    public void setState(String label) {
        stateLabel = label;
        cause = stateLabelSupplier;
    }

    /** Lets a channel expose the same bits again. */
    public void rewind() {
        hazards.rewind();
    }

    /** The frame is lost whole, and with no chance. */
    public void erase(String why) {
        hazards.erase(Double.POSITIVE_INFINITY);
        fate = Fate.ERASED;
        setState(why);
    }

    @Override
    public long startNanos() {
        return startNanos;
    }

    @Override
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
            hazards.drawErrors(hazardBeforeError, undrawnPositions, hits);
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
        setState("corrupt");
    }

    /** The channel and its state, as this frame met it. */
    public String channelState() {
        return cause == null ? "" : cause.get();
    }

    /** By the channel alone, without any BPA. */
    public double lossProbability() {
        return Math.abs(Math.expm1(-hazards.total()));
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

    private String stateLabel() {
        return stateLabel;
    }

    @Override
    public int bits() {
        return bits;
    }

    ErrorHazards hazards() {
        return hazards;
    }

    /** Sends the frame's MPDU over an 802.11 PHY. */
    void sendAt(PhyRate rate) {
        phyRate = rate;
        bitsPerSecond = rate.bitsPerSecond();
        bits = 8 * frame().mpduBytes();
        durationNanos = rate.airtimeNanos(frame().mpduBytes(), frame().hints().shortPreamble());
    }

    /** A frame's own frequency stands. */
    void setFrequencyIfUnknown(double carrierHertz) {
        hertz = Double.isNaN(hertz) ? carrierHertz : hertz;
    }

    public void measure(double sentDbm, double receivedDbm, double floorDbm) {
        powerDbm = sentDbm;
        signalDbm = receivedDbm;
        noiseDbm = floorDbm;
    }

    /** As {@link #setState}, for a label that is costly to build and rarely needed. */
    void setLazyState(Supplier<String> label) {
        cause = label;
    }

    void follow(int runLength) {
        run = runLength;
    }

    /** The frame meets its first error after so much hazard. */
    void fail(double hazard, RandomStream positions) {
        fate = hazards.isBitError(hazard) ? Fate.DAMAGED : Fate.ERASED;
        hazardBeforeError = hazard;
        undrawnPositions = fate == Fate.DAMAGED ? positions : null;
    }

    /** Most frames meet the same probability as the one before, so the latest logarithm is kept. */
    private double hazardOf(double probability) {
        if (probability != latestProbability) {
            latestProbability = probability;
            latestHazard = ErrorHazards.hazardOf(probability);
        }
        return latestHazard;
    }
}

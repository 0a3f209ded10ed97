package dev.fadewire.emulator.internal.channel;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.phy.Fade;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.BitSet;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One frame's time on the air, and its fate. A link reuses one for all its frames, so a listener must not keep it. */
public final class Transmission implements FrameOnAir {
    private final ErrorHazards hazards = new ErrorHazards();
    private final BitSet errorBits = new BitSet(0);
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
    private double ownChance = 1;
    private int collidedStations;
    private @Nullable Fade fade;
    private double fadeWavelengths;
    private double dopplerHertz;
    private boolean isMarked;
    private Fate fate = Fate.INTACT;
    private double hazardBeforeError;
    private @Nullable RandomStream bitPositionRandom;

    /** For the built-in models that also set the frame's rate, frequency or signal. The engine passes no other kind of frame. */
    static Transmission of(FrameOnAir frame) {
        return (Transmission) frame;
    }

    /** Resets this object for a frame that is sent at the link's rate. */
    public void begin(Frame next, long start, long duration, long linkBitsPerSecond) {
        frame = next;
        startNanos = start;
        durationNanos = duration;
        PhyRate own = next.txVector().rate();
        bitsPerSecond = linkBitsPerSecond == 0 && own != null ? own.bitsPerSecond() : linkBitsPerSecond;
        bits = 8 * next.bytes();
        phyRate = null;
        hertz = next.txVector().hertz();
        measure(next.txVector().powerDbm(), Double.NaN, Double.NaN);
        cause = null;
        run = 0;
        ownChance = 1;
        collidedStations = 0;
        fade = null;
        isMarked = false;
        fate = Fate.INTACT;
        bitPositionRandom = null;
        errorBits.clear();
        hazards.clear();
    }

    /** Resets this object for an MPDU on shared air. */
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
    public void setLabel(String label) {
        stateLabel = label;
        cause = stateLabelSupplier;
    }

    /** Applies a simulator's own radio model, which the channel adds to. Its draw counts, unless BPA is to adjust its chance. */
    public void surviveWith(Hearing hearing, boolean isAdjusted) {
        ownChance = hearing.chance();
        loseWith(1 - (isAdjusted ? ownChance : hearing.chanceAfterDraw()));
    }

    /** At how many stations a frame collided that has no single addressee. */
    public int collidedStations() {
        return collidedStations;
    }

    public void setCollidedStations(int count) {
        collidedStations = count;
    }

    /** Notes the fade that the frame has met, how far on that was, and how fast it moved. */
    public void setFade(Fade met, double wavelengths, double hertzOfDoppler) {
        fade = met;
        fadeWavelengths = wavelengths;
        dopplerHertz = hertzOfDoppler;
    }

    /** Null without fading in time. */
    public @Nullable FadeSnapshot fadeSnapshot() {
        return fade == null ? null : new FadeSnapshot(new Fade(fade), fadeWavelengths, dopplerHertz);
    }

    /** Lets a channel expose the same bits again. */
    public void rewind() {
        hazards.rewind();
    }

    /** Loses the whole frame for certain. */
    public void erase(String why) {
        hazards.erase(Double.POSITIVE_INFINITY);
        fate = Fate.ERASED;
        setLabel(why);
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
        return phyRate == null ? 0 : phyRate.preambleNanos(frame().txVector().shortPreamble());
    }

    /** 0 where neither the link nor the frame has a rate. */
    public long bitsPerSecond() {
        return bitsPerSecond;
    }

    /** The 802.11 rate, if any. With one, bit positions refer to the MPDU; without, to the bytes as captured. */
    public @Nullable PhyRate phyRate() {
        return phyRate;
    }

    /** The 802.11 rate that it went at: the channel's, or its own on a link that has no other. */
    public @Nullable PhyRate rate() {
        PhyRate own = frame().txVector().rate();
        return phyRate == null && own != null && own.bitsPerSecond() == bitsPerSecond ? own : phyRate;
    }

    /** The carrier frequency. Like the three powers below, it is NaN if the channel does not know it. */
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
    public BitSet errorBits() {
        if (bitPositionRandom != null) {
            hazards.drawErrors(hazardBeforeError, bitPositionRandom, errorBits);
            bitPositionRandom = null;
        }
        return errorBits;
    }

    /** Whether the frame is to carry ECN's "congestion experienced". */
    public boolean isMarked() {
        return isMarked;
    }

    /** Sets ECN's mark. If the mark replaces a loss, the frame becomes intact again. */
    public void markCongestion(boolean replacesLoss) {
        isMarked = true;
        fate = replacesLoss ? Fate.INTACT : fate;
    }

    /** Flips the bit that lies this fraction of the way through the frame. */
    public void corrupt(double share) {
        fate = Fate.DAMAGED;
        errorBits.set((int) (share * bits));
        setLabel("corrupt");
    }

    /** The channel and its state, as this frame met it. */
    public String channelState() {
        return cause == null ? "" : cause.get();
    }

    /** The probability that the channel loses or damages this frame, before any BPA. */
    public double lossProbability() {
        return Math.abs(Math.expm1(-hazards.total()));
    }

    /** Why the frame did not arrive intact, as in {@code 3 bit errors (gilbert-elliott, bad state)}. */
    public String explain() {
        int errors = errorBits().cardinality();
        String what = errors == 0 ? "whole frame" : errors + (errors == 1 ? " bit error" : " bit errors");
        StringJoiner why = new StringJoiner("; ", " (", ")").setEmptyValue("");
        if (cause != null) {
            why.add(cause.get());
        }
        if (ownChance < 1) {
            why.add(String.format(Locale.ROOT, "the simulator gave it a chance of %.3g", ownChance));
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
    void sendAt(PhyRate rate, long rateBitsPerSecond, long airtimeNanos) {
        phyRate = rate;
        bitsPerSecond = rateBitsPerSecond;
        bits = 8 * frame().mpduBytes();
        durationNanos = airtimeNanos;
    }

    /** Sets the carrier frequency, unless the frame brought its own. */
    void setFrequencyIfUnknown(double carrierHertz) {
        hertz = Double.isNaN(hertz) ? carrierHertz : hertz;
    }

    public void measure(double sentDbm, double receivedDbm, double floorDbm) {
        powerDbm = sentDbm;
        signalDbm = receivedDbm;
        noiseDbm = floorDbm;
    }

    /** As {@link #setLabel}, for a label that is costly to build and rarely needed. */
    void setLazyLabel(Supplier<String> label) {
        cause = label;
    }

    void setBpaRun(int runLength) {
        run = runLength;
    }

    /** Marks the frame as damaged or erased, by a first error that comes after this much hazard. */
    void fail(double hazard, RandomStream positions) {
        fate = hazards.isBitError(hazard) ? Fate.DAMAGED : Fate.ERASED;
        hazardBeforeError = hazard;
        bitPositionRandom = fate == Fate.DAMAGED ? positions : null;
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

package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The error probabilities of one frame: that of losing it whole, and a bit error rate for each segment of its bits.
 *
 * <p>All are kept as hazards. What happens with probability p has the hazard -ln(1 - p), so hazards add up where
 * probabilities would multiply, and the hazard up to the next error is exponential with mean 1. One draw thus jumps to the
 * next error, across any bits, segments and frames.
 */
public final class ErrorHazards {
    private int[] starts = new int[4];
    private int[] bits = new int[4];
    private double[] hazardsPerBit = new double[4];
    private int segments;
    private int nextBit;
    private double erasure;
    private double total;

    public static double hazardOf(double probability) {
        // log1p is slow. The series is exact to a double, and above it the subtraction costs three digits at most.
        double p = probability;
        return p < 1e-3 ? p * (1 + p * (1.0 / 2 + p * (1.0 / 3 + p * (1.0 / 4 + p * (1.0 / 5))))) : -Math.log(1 - p);
    }

    void clear() {
        segments = 0;
        nextBit = 0;
        erasure = 0;
        total = 0;
    }

    void erase(double hazard) {
        erasure += hazard;
        total += hazard;
    }

    /** Adds the next segment of the frame. */
    void add(int bitCount, double hazardPerBit) {
        if (bitCount == 0) {
            return;
        }
        if (segments == bits.length) {
            starts = Arrays.copyOf(starts, 2 * segments);
            bits = Arrays.copyOf(bits, 2 * segments);
            hazardsPerBit = Arrays.copyOf(hazardsPerBit, 2 * segments);
        }
        starts[segments] = nextBit;
        nextBit += bitCount;
        bits[segments] = bitCount;
        hazardsPerBit[segments++] = hazardPerBit;
        total += bitCount * hazardPerBit;
    }

    /** Starts the next segment at the first bit again, so that a second source of errors can apply to the same bits. */
    void rewind() {
        nextBit = 0;
    }

    double total() {
        return total;
    }

    /** Whether a first error after so much hazard is a wrong bit, and not the loss of the whole frame. */
    boolean isBitError(double hazardBeforeError) {
        return hazardBeforeError >= erasure && total > erasure;
    }

    /** Marks the first wrong bit, which comes after so much hazard, and draws those after it. */
    void drawErrors(double hazardBeforeFirst, RandomStream random, BitSet errorBits) {
        double hazardLeft = hazardBeforeFirst - erasure;
        int lastExposed = 0;
        for (int i = 0; i < segments; i++) {
            int bit = starts[i];
            int end = bit + bits[i];
            lastExposed = hazardsPerBit[i] > 0 ? end - 1 : lastExposed;
            while (bit < end) {
                double intactBits = hazardLeft / hazardsPerBit[i];
                if (intactBits < end - bit) {
                    bit += (int) intactBits;
                    errorBits.set(bit++);
                    hazardLeft = random.nextExponential();
                } else {
                    hazardLeft = Math.max(0, hazardLeft - (end - bit) * hazardsPerBit[i]);
                    bit = end;
                }
            }
        }
        if (errorBits.isEmpty()) {
            errorBits.set(lastExposed); // rounding pushed the first error off the end
        }
    }
}

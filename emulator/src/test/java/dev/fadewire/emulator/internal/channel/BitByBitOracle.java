package dev.fadewire.emulator.internal.channel;

import java.util.BitSet;
import java.util.SplittableRandom;

/** Gilbert-Elliott the slow and obvious way: two draws for every bit. It shares no code with the product. */
public final class BitByBitOracle {
    private final SplittableRandom random = new SplittableRandom(99);
    private final double goodBits;
    private final double badBits;
    private final double goodBer;
    private final double badBer;

    public BitByBitOracle(double goodBits, double badBits, double goodBer, double badBer) {
        this.goodBits = goodBits;
        this.badBits = badBits;
        this.goodBer = goodBer;
        this.badBer = badBer;
    }

    /** The errors in a row of bits that starts in the stationary state. */
    public BitSet errors(int bits) {
        BitSet errors = new BitSet();
        boolean bad = random.nextDouble() < badBits / (goodBits + badBits);
        for (int bit = 0; bit < bits; bit++) {
            errors.set(bit, random.nextDouble() < (bad ? badBer : goodBer));
            bad ^= random.nextDouble() < 1 / (bad ? badBits : goodBits);
        }
        return errors;
    }
}

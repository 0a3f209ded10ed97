package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;

/**
 * A chain that runs in time, also while the link is idle. Each bit meets the state in which it starts. The cost of a frame
 * follows the state changes in it, and the cost of a gap is bounded.
 */
final class MarkovChannel implements Channel {
    /** Gaps of fewer leaps are cheaper to walk. */
    private static final int FEWEST_LEAPS = 4;

    private final Chain chain;
    private final double hertz;
    private RandomStream random;
    private int state;

    /** The start of the latest frame. The two fields below count from it, and so keep their precision. */
    private long originNanos;

    private double seenUntilNanos;
    private double stayEndNanos;

    MarkovChannel(Chain chain, double hertz, RandomStream random) {
        this.chain = chain;
        this.hertz = hertz;
        this.random = random;
        state = chain.drawStationary(random);
        stayEndNanos = chain.drawStayNanos(state, random);
    }

    private MarkovChannel(MarkovChannel original) {
        chain = original.chain;
        hertz = original.hertz;
        random = original.random.copy();
        state = original.state;
        originNanos = original.originNanos;
        seenUntilNanos = original.seenUntilNanos;
        stayEndNanos = original.stayEndNanos;
    }

    @Override
    public void carry(Transmission transmission) {
        stayEndNanos -= (double) (transmission.startNanos() - originNanos);
        originNanos = transmission.startNanos();
        int bits = transmission.bits();
        double bitNanos = (double) transmission.durationNanos() / bits;
        advanceTo(0);
        int worst = state;
        int bit = 0;
        while (bit < bits) {
            advanceTo(bit * bitNanos);
            int end = stayEndNanos >= transmission.durationNanos()
                    ? bits
                    : Math.min(bits, Math.max(bit + 1, (int) Math.ceil(stayEndNanos / bitNanos)));
            transmission.exposure().add(end - bit, chain.hazardPerBit(state));
            worst = chain.hazardPerBit(state) > chain.hazardPerBit(worst) ? state : worst;
            bit = end;
        }
        advanceTo((double) transmission.durationNanos());
        transmission.blame(chain.label(worst));
        transmission.tune(hertz);
    }

    @Override
    public void takeOver(Channel former) {
        if (former instanceof MarkovChannel markov && markov.chain.size() == chain.size()) {
            state = markov.state;
            originNanos = markov.originNanos;
            seenUntilNanos = markov.seenUntilNanos;
            reseed(random);
        }
    }

    @Override
    public Channel copy() {
        return new MarkovChannel(this);
    }

    /** Stays have no memory, so what is left of this one can be drawn anew. */
    @Override
    public void reseed(RandomStream newRandom) {
        random = newRandom;
        stayEndNanos = seenUntilNanos + chain.drawStayNanos(state, random);
    }

    private void advanceTo(double nanos) {
        seenUntilNanos = nanos;
        while (stayEndNanos <= nanos) {
            state = chain.drawNeighbour(state, random);
            double gapNanos = nanos - stayEndNanos;
            if (gapNanos >= FEWEST_LEAPS * chain.leapNanos()) {
                state = chain.drawAfter((long) (gapNanos / chain.leapNanos()), state, random);
                stayEndNanos = nanos - gapNanos % chain.leapNanos();
            }
            stayEndNanos += chain.drawStayNanos(state, random);
        }
    }
}

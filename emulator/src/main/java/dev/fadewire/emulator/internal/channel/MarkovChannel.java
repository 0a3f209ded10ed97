package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.random.RandomGenerator;

/**
 * Runs a {@link BirthDeathChain} in time, also while the link is idle. Each bit has the error rate of the state in
 * which it starts. A frame's cost grows with the state changes during it, and the cost of an idle gap is bounded.
 */
final class MarkovChannel implements ChannelState {
    /** For a shorter gap, drawing each state change is cheaper than using the transition matrices. */
    private static final int FEWEST_LEAPS = 4;

    private final BirthDeathChain chain;
    private final double hertz;
    private int state;

    /** The start of the latest frame. The two fields below count from it, and so keep their precision. */
    private long originNanos;

    private double advancedToNanos;
    private double stayEndNanos;

    MarkovChannel(BirthDeathChain chain, double hertz, RandomGenerator random) {
        this.chain = chain;
        this.hertz = hertz;

        state = chain.drawStationary(random);
        stayEndNanos = chain.drawStayNanos(state, random);
    }

    private MarkovChannel(MarkovChannel original) {
        chain = original.chain;
        hertz = original.hertz;

        state = original.state;
        originNanos = original.originNanos;
        advancedToNanos = original.advancedToNanos;
        stayEndNanos = original.stayEndNanos;
    }

    @Override
    public void carry(FrameOnAir frame, RandomGenerator random) {
        stayEndNanos -= (double) (frame.startNanos() - originNanos);
        originNanos = frame.startNanos();
        int bits = frame.bits();
        double bitNanos = (double) frame.durationNanos() / bits;
        advanceTo(0, random);
        int worst = state;
        int bit = 0;
        while (bit < bits) {
            advanceTo(bit * bitNanos, random);
            int end = stayEndNanos >= frame.durationNanos()
                    ? bits
                    : Math.min(bits, Math.max(bit + 1, (int) Math.ceil(stayEndNanos / bitNanos)));
            frame.exposeBits(end - bit, chain.ber(state));
            worst = chain.ber(state) > chain.ber(worst) ? state : worst;
            bit = end;
        }
        advanceTo((double) frame.durationNanos(), random);
        frame.setLabel(chain.label(worst));
        Transmission.of(frame).setFrequencyIfUnknown(hertz);
    }

    @Override
    public void takeOver(ChannelState former, RandomGenerator random) {
        if (former instanceof MarkovChannel markov && markov.chain.size() == chain.size()) {
            state = markov.state;
            originNanos = markov.originNanos;
            advancedToNanos = markov.advancedToNanos;
            redraw(random);
        }
    }

    @Override
    public ChannelState copy() {
        return new MarkovChannel(this);
    }

    /** The time in a state is exponential, so its remainder can be drawn again without bias. */
    @Override
    public void redraw(RandomGenerator random) {
        stayEndNanos = advancedToNanos + chain.drawStayNanos(state, random);
    }

    private void advanceTo(double nanos, RandomGenerator random) {
        advancedToNanos = nanos;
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

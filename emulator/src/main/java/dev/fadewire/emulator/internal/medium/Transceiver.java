package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Exposure;
import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Radio;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One station's radio: the signals at its antenna, and the one that it follows. A preamble needs no event of its own. It is
 * judged from the history, the first time that anything depends on it.
 */
final class Transceiver<F extends Frame> {
    /** Why a frame was not followed to its end. */
    enum Miss {
        WEAK("too weak to be noticed"),
        NOISE("its preamble was lost in noise"),
        DEAF("the receiver was sending"),
        BUSY("collision: the receiver followed another frame"),
        PREAMBLE("collision in the preamble"),
        CAPTURED("collision: a stronger frame took over");

        private final String label;

        Miss(String label) {
            this.label = label;
        }

        String label() {
            return label;
        }

        boolean isCollision() {
            return this != WEAK && this != NOISE;
        }
    }

    private final History history;
    private long[] numbers = new long[4];
    private double[] signals = new double[4];
    private Miss[] misses = new Miss[4];
    private int count;
    private int audibleCount;
    private boolean sensesSum;
    private boolean isSending;
    private Judgements judgements;
    private double noiseDbm;
    private double noiseMilliwatts;
    private RandomStream random;

    private @Nullable Burst<F> followed;
    private Judgements sendersJudgements;
    private int followedIndex;
    private double followedDbm;
    private long followedSinceNanos;

    /** When the preamble ends; never, once it has been judged. */
    private long judgedAtNanos = TimedQueue.NEVER;

    Transceiver(Judgements judgements, double noiseDbm, RandomStream random) {
        this.judgements = judgements;
        this.noiseDbm = noiseDbm;
        noiseMilliwatts = Radio.linear(noiseDbm);
        this.random = random;
        sendersJudgements = judgements;
        history = new History();
    }

    Transceiver(Transceiver<F> original) {
        history = original.history.copy();
        numbers = original.numbers.clone();
        signals = original.signals.clone();
        misses = original.misses.clone();
        count = original.count;
        audibleCount = original.audibleCount;
        sensesSum = original.sensesSum;
        isSending = original.isSending;
        judgements = original.judgements;
        noiseDbm = original.noiseDbm;
        noiseMilliwatts = original.noiseMilliwatts;
        random = original.random.copy();
        followed = original.followed;
        sendersJudgements = original.sendersJudgements;
        followedIndex = original.followedIndex;
        followedDbm = original.followedDbm;
        followedSinceNanos = original.followedSinceNanos;
        judgedAtNanos = original.judgedAtNanos;
    }

    void configure(Judgements newJudgements, double newNoiseDbm) {
        judgements = newJudgements;
        noiseDbm = newNoiseDbm;
        noiseMilliwatts = Radio.linear(noiseDbm);
    }

    void reseed(RandomStream newRandom) {
        random = newRandom;
    }

    /** Whether others occupy the air. */
    boolean sensesCarrier() {
        return audibleCount > 0 || sensesSum;
    }

    boolean isSending() {
        return isSending;
    }

    /** Sending deafens it. */
    void setSending(boolean sends) {
        isSending = sends;
        if (sends) {
            drop(Miss.DEAF);
        }
    }

    /** When the frame ends whose preamble it has acquired by now; or now, if there is none. */
    long receivesUntilNanos(long nowNanos) {
        judgePreamble(nowNanos);
        return followed != null && judgedAtNanos == TimedQueue.NEVER
                ? followedSinceNanos + followed.durationNanos()
                : nowNanos;
    }

    void signalStarts(Burst<F> burst, Neighbour here, Judgements senders, long nowNanos) {
        judgePreamble(nowNanos);
        if (count == signals.length) {
            numbers = Arrays.copyOf(numbers, 2 * count);
            signals = Arrays.copyOf(signals, 2 * count);
            misses = Arrays.copyOf(misses, 2 * count);
        }
        numbers[count] = burst.number();
        signals[count] = here.milliwatts();
        misses[count] = !here.isAudible() ? Miss.WEAK : isSending ? Miss.DEAF : Miss.BUSY;
        audibleCount += here.isAudible() ? 1 : 0;
        boolean isIdle = followed == null;
        if (misses[count] == Miss.BUSY
                && judgements.turnsTo(
                        here.milliwatts(),
                        isIdle ? 0 : signals[followedIndex],
                        isIdle ? 0 : nowNanos - followedSinceNanos)) {
            drop(Miss.CAPTURED);
            followed = burst;
            sendersJudgements = senders;
            followedIndex = count;
            followedDbm = here.signalDbm();
            followedSinceNanos = nowNanos;
            judgedAtNanos = nowNanos + burst.preambleNanos();
            history.clear();
        }
        count++;
        noteLevels(nowNanos);
    }

    /** Returns null if it has followed the burst to this end. Then {@link #exposeBody} comes next. */
    @Nullable
    Miss signalEnds(Burst<F> burst, Neighbour here, long nowNanos) {
        judgePreamble(nowNanos);
        int index = 0;
        while (numbers[index] != burst.number()) {
            index++;
        }
        Miss miss = followed != null && followedIndex == index ? null : misses[index];
        followed = miss == null ? null : followed;
        count--;
        audibleCount -= here.isAudible() ? 1 : 0;
        numbers[index] = numbers[count];
        signals[index] = signals[count];
        misses[index] = misses[count];
        followedIndex = followedIndex == count ? index : followedIndex;
        noteLevels(nowNanos);
        return miss;
    }

    /** Exposes each piece of the frame that has just ended to its own SINR, and returns whether any met interference. */
    boolean exposeBody(Burst<F> burst, Transmission reception) {

        int bits = 8 * burst.mpduBytes();
        boolean metInterference = false;
        for (int piece = 0, done = 0; done < bits; piece++) {
            int end = piece + 1 == history.pieces() ? bits : Math.min(bits, burst.bitsSentBy(history.endNanos(piece)));
            if (end > done) {
                reception.expose(
                        end - done, sendersJudgements.bitErrorRate(burst.rate(), sinrDbUnder(history.level(piece))));
                metInterference |= history.level(piece) > 0;
                done = end;
            }
        }
        return metInterference;
    }

    private void noteLevels(long nowNanos) {
        sensesSum = audibleCount == 0 && count > 1 && judgements.senses(judgements.add(signals, count, -1));
        if (followed != null) {
            history.add(nowNanos - followedSinceNanos, judgements.add(signals, count, followedIndex));
        }
    }

    /** The preamble must stand out, and the PHY header at its end must be read at the lowest rate. */
    private void judgePreamble(long nowNanos) {
        Burst<F> burst = followed;
        if (nowNanos < judgedAtNanos || burst == null) {
            return;
        }
        double interference = history.highestBefore(judgedAtNanos - followedSinceNanos);
        judgedAtNanos = TimedQueue.NEVER;
        if (!judgements.acquires(signals[followedIndex], interference) || !readsHeader(burst.rate(), interference)) {
            drop(interference > 0 ? Miss.PREAMBLE : Miss.NOISE);
        }
    }

    private boolean readsHeader(PhyRate rate, double interference) {
        double ber = sendersJudgements.bitErrorRate(rate.lowest(), sinrDbUnder(interference));
        return ber == 0 || random.exponential() > rate.headerBits() * Exposure.hazardOf(ber);
    }

    private void drop(Miss reason) {
        if (followed != null) {
            misses[followedIndex] = reason;
            followed = null;
        }
    }

    private double sinrDbUnder(double interference) {
        return followedDbm - (interference == 0 ? noiseDbm : Radio.decibels(noiseMilliwatts + interference));
    }
}

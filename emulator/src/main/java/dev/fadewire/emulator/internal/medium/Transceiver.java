package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.ErrorHazards;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.RadioMath;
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
    enum RxFailure {
        WEAK("too weak to be noticed"),
        NOISE("its preamble was lost in noise"),
        DEAF("the receiver was sending"),
        BUSY("collision: the receiver followed another frame"),
        PREAMBLE("collision in the preamble"),
        CAPTURED("collision: a stronger frame took over");

        private final String label;

        RxFailure(String label) {
            this.label = label;
        }

        String label() {
            return label;
        }

        boolean isCollision() {
            return this != WEAK && this != NOISE;
        }
    }

    private final InterferenceHistory history;
    private long[] numbers = new long[4];
    private double[] signals = new double[4];
    private RxFailure[] failures = new RxFailure[4];
    private int count;
    private int audibleCount;
    private boolean sensesSum;
    private boolean isSending;
    private ReceptionModel receptionModel;
    private double noiseDbm;
    private double noiseMilliwatts;
    private RandomStream random;

    private @Nullable Ppdu<F> followed;
    private ReceptionModel sendersModel;
    private int followedIndex;
    private double followedDbm;
    private long followedSinceNanos;

    /** When the preamble ends; never, once it has been judged. */
    private long judgedAtNanos = TimedQueue.NEVER;

    Transceiver(ReceptionModel receptionModel, double noiseDbm, RandomStream random) {
        this.receptionModel = receptionModel;
        this.noiseDbm = noiseDbm;
        noiseMilliwatts = RadioMath.linear(noiseDbm);
        this.random = random;
        sendersModel = receptionModel;
        history = new InterferenceHistory();
    }

    Transceiver(Transceiver<F> original) {
        history = original.history.copy();
        numbers = original.numbers.clone();
        signals = original.signals.clone();
        failures = original.failures.clone();
        count = original.count;
        audibleCount = original.audibleCount;
        sensesSum = original.sensesSum;
        isSending = original.isSending;
        receptionModel = original.receptionModel;
        noiseDbm = original.noiseDbm;
        noiseMilliwatts = original.noiseMilliwatts;
        random = original.random.copy();
        followed = original.followed;
        sendersModel = original.sendersModel;
        followedIndex = original.followedIndex;
        followedDbm = original.followedDbm;
        followedSinceNanos = original.followedSinceNanos;
        judgedAtNanos = original.judgedAtNanos;
    }

    void configure(ReceptionModel newModel, double newNoiseDbm) {
        receptionModel = newModel;
        noiseDbm = newNoiseDbm;
        noiseMilliwatts = RadioMath.linear(noiseDbm);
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
            drop(RxFailure.DEAF);
        }
    }

    /** When the frame ends whose preamble it has acquired by now; or now, if there is none. */
    long receivesUntilNanos(long nowNanos) {
        judgePreamble(nowNanos);
        return followed != null && judgedAtNanos == TimedQueue.NEVER
                ? followedSinceNanos + followed.durationNanos()
                : nowNanos;
    }

    void signalStarts(Ppdu<F> ppdu, Neighbour here, ReceptionModel senders, long nowNanos) {
        judgePreamble(nowNanos);
        if (count == signals.length) {
            numbers = Arrays.copyOf(numbers, 2 * count);
            signals = Arrays.copyOf(signals, 2 * count);
            failures = Arrays.copyOf(failures, 2 * count);
        }
        numbers[count] = ppdu.number();
        signals[count] = here.milliwatts();
        failures[count] = !here.isAudible() ? RxFailure.WEAK : isSending ? RxFailure.DEAF : RxFailure.BUSY;
        audibleCount += here.isAudible() ? 1 : 0;
        boolean isIdle = followed == null;
        if (failures[count] == RxFailure.BUSY
                && receptionModel.turnsTo(
                        here.milliwatts(),
                        isIdle ? 0 : signals[followedIndex],
                        isIdle ? 0 : nowNanos - followedSinceNanos)) {
            drop(RxFailure.CAPTURED);
            followed = ppdu;
            sendersModel = senders;
            followedIndex = count;
            followedDbm = here.signalDbm();
            followedSinceNanos = nowNanos;
            judgedAtNanos = nowNanos + ppdu.preambleNanos();
            history.clear();
        }
        count++;
        noteLevels(nowNanos);
    }

    /** Returns null if it has followed the burst to this end. Then {@link #exposeBody} comes next. */
    @Nullable
    RxFailure signalEnds(Ppdu<F> ppdu, Neighbour here, long nowNanos) {
        judgePreamble(nowNanos);
        int index = 0;
        while (numbers[index] != ppdu.number()) {
            index++;
        }
        RxFailure failure = followed != null && followedIndex == index ? null : failures[index];
        followed = failure == null ? null : followed;
        count--;
        audibleCount -= here.isAudible() ? 1 : 0;
        numbers[index] = numbers[count];
        signals[index] = signals[count];
        failures[index] = failures[count];
        followedIndex = followedIndex == count ? index : followedIndex;
        noteLevels(nowNanos);
        return failure;
    }

    /** Exposes each piece of the frame that has just ended to its own SINR, and returns whether any met interference. */
    boolean exposeBody(Ppdu<F> ppdu, Transmission reception) {

        int bits = 8 * ppdu.mpduBytes();
        boolean metInterference = false;
        for (int piece = 0, done = 0; done < bits; piece++) {
            int end = piece + 1 == history.pieces() ? bits : Math.min(bits, ppdu.bitsSentBy(history.endNanos(piece)));
            if (end > done) {
                reception.exposeBits(
                        end - done, sendersModel.bitErrorRate(ppdu.rate(), sinrDbUnder(history.level(piece))));
                metInterference |= history.level(piece) > 0;
                done = end;
            }
        }
        return metInterference;
    }

    private void noteLevels(long nowNanos) {
        sensesSum = audibleCount == 0 && count > 1 && receptionModel.senses(receptionModel.add(signals, count, -1));
        if (followed != null) {
            history.add(nowNanos - followedSinceNanos, receptionModel.add(signals, count, followedIndex));
        }
    }

    /** The preamble must stand out, and the PHY header at its end must be read at the lowest rate. */
    private void judgePreamble(long nowNanos) {
        Ppdu<F> ppdu = followed;
        if (nowNanos < judgedAtNanos || ppdu == null) {
            return;
        }
        double interference = history.highestBefore(judgedAtNanos - followedSinceNanos);
        judgedAtNanos = TimedQueue.NEVER;
        if (!receptionModel.acquires(signals[followedIndex], interference) || !readsHeader(ppdu.rate(), interference)) {
            drop(interference > 0 ? RxFailure.PREAMBLE : RxFailure.NOISE);
        }
    }

    private boolean readsHeader(PhyRate rate, double interference) {
        double ber = sendersModel.bitErrorRate(rate.lowest(), sinrDbUnder(interference));
        return ber == 0 || random.nextExponential() > rate.headerBits() * ErrorHazards.hazardOf(ber);
    }

    private void drop(RxFailure reason) {
        if (followed != null) {
            failures[followedIndex] = reason;
            followed = null;
        }
    }

    private double sinrDbUnder(double interference) {
        return followedDbm - (interference == 0 ? noiseDbm : RadioMath.decibels(noiseMilliwatts + interference));
    }
}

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
 * One station's radio. It tracks the signals at the antenna, and the one PPDU that it is receiving. To save an event
 * for each preamble, the preamble is checked against the interference history only when something depends on it.
 */
final class Transceiver<F extends Frame> {
    /** Why the radio did not receive a PPDU to its end. */
    enum RxFailure {
        WEAK("too weak to be noticed"),
        NOISE("its preamble was lost in noise"),
        TRANSMITTING("the receiver was sending"),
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

    private final InterferenceHistory interferenceHistory;
    private long[] ppduNumbers = new long[4];
    private double[] signals = new double[4];
    private RxFailure[] failures = new RxFailure[4];
    private int count;
    private int audibleCount;
    private boolean sensesCombinedPower;
    private boolean isSending;
    private ReceptionModel receptionModel;
    private double noiseDbm;
    private double noiseMilliwatts;
    private RandomStream random;

    private @Nullable Ppdu<F> current;
    private ReceptionModel sendersModel;
    private int currentIndex;
    private double currentDbm;
    private long currentSinceNanos;

    /** When the current PPDU's preamble ends, or {@link TimedQueue#NEVER} once it has been checked. */
    private long preambleEndNanos = TimedQueue.NEVER;

    Transceiver(ReceptionModel receptionModel, double noiseDbm, RandomStream random) {
        this.receptionModel = receptionModel;
        this.noiseDbm = noiseDbm;
        noiseMilliwatts = RadioMath.linear(noiseDbm);
        this.random = random;
        sendersModel = receptionModel;
        interferenceHistory = new InterferenceHistory();
    }

    Transceiver(Transceiver<F> original) {
        interferenceHistory = original.interferenceHistory.copy();
        ppduNumbers = original.ppduNumbers.clone();
        signals = original.signals.clone();
        failures = original.failures.clone();
        count = original.count;
        audibleCount = original.audibleCount;
        sensesCombinedPower = original.sensesCombinedPower;
        isSending = original.isSending;
        receptionModel = original.receptionModel;
        noiseDbm = original.noiseDbm;
        noiseMilliwatts = original.noiseMilliwatts;
        random = original.random.copy();
        current = original.current;
        sendersModel = original.sendersModel;
        currentIndex = original.currentIndex;
        currentDbm = original.currentDbm;
        currentSinceNanos = original.currentSinceNanos;
        preambleEndNanos = original.preambleEndNanos;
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
        return audibleCount > 0 || sensesCombinedPower;
    }

    boolean isSending() {
        return isSending;
    }

    /** The radio is half duplex, so starting to send aborts any reception. */
    void setSending(boolean sends) {
        isSending = sends;
        if (sends) {
            abortReception(RxFailure.TRANSMITTING);
        }
    }

    /** When the current reception ends, or now if no preamble has been detected yet. */
    long receivesUntilNanos(long nowNanos) {
        checkPreamble(nowNanos);
        return current != null && preambleEndNanos == TimedQueue.NEVER
                ? currentSinceNanos + current.durationNanos()
                : nowNanos;
    }

    void signalStarts(Ppdu<F> ppdu, Neighbour here, ReceptionModel senders, long nowNanos) {
        checkPreamble(nowNanos);
        if (count == signals.length) {
            ppduNumbers = Arrays.copyOf(ppduNumbers, 2 * count);
            signals = Arrays.copyOf(signals, 2 * count);
            failures = Arrays.copyOf(failures, 2 * count);
        }
        ppduNumbers[count] = ppdu.number();
        signals[count] = here.milliwatts();
        failures[count] = !here.isAudible() ? RxFailure.WEAK : isSending ? RxFailure.TRANSMITTING : RxFailure.BUSY;
        audibleCount += here.isAudible() ? 1 : 0;
        boolean isIdle = current == null;
        if (failures[count] == RxFailure.BUSY
                && receptionModel.switchesTo(
                        here.milliwatts(),
                        isIdle ? 0 : signals[currentIndex],
                        isIdle ? 0 : nowNanos - currentSinceNanos)) {
            abortReception(RxFailure.CAPTURED);
            current = ppdu;
            sendersModel = senders;
            currentIndex = count;
            currentDbm = here.signalDbm();
            currentSinceNanos = nowNanos;
            preambleEndNanos = nowNanos + ppdu.preambleNanos();
            interferenceHistory.clear();
        }
        count++;
        updatePowerLevels(nowNanos);
    }

    /**
     * Returns why the PPDU was not received, or null if it was. After null, the caller must call {@link #exposeBody}.
     */
    @Nullable
    RxFailure signalEnds(Ppdu<F> ppdu, Neighbour here, long nowNanos) {
        checkPreamble(nowNanos);
        int index = 0;
        while (ppduNumbers[index] != ppdu.number()) {
            index++;
        }
        RxFailure failure = current != null && currentIndex == index ? null : failures[index];
        current = failure == null ? null : current;
        count--;
        audibleCount -= here.isAudible() ? 1 : 0;
        ppduNumbers[index] = ppduNumbers[count];
        signals[index] = signals[count];
        failures[index] = failures[count];
        currentIndex = currentIndex == count ? index : currentIndex;
        updatePowerLevels(nowNanos);
        return failure;
    }

    /**
     * Gives each chunk of the PPDU that has just ended the bit error rate of its SINR, and returns whether there was
     * any interference.
     */
    boolean exposeBody(Ppdu<F> ppdu, Transmission reception) {

        int bits = 8 * ppdu.mpduBytes();
        boolean metInterference = false;
        for (int chunk = 0, done = 0; done < bits; chunk++) {
            int end = chunk + 1 == interferenceHistory.chunks()
                    ? bits
                    : Math.min(bits, ppdu.bitsSentBy(interferenceHistory.endNanos(chunk)));
            if (end > done) {
                reception.exposeBits(
                        end - done,
                        sendersModel.bitErrorRate(ppdu.rate(), sinrDbUnder(interferenceHistory.level(chunk))));
                metInterference |= interferenceHistory.level(chunk) > 0;
                done = end;
            }
        }
        return metInterference;
    }

    private void updatePowerLevels(long nowNanos) {
        sensesCombinedPower =
                audibleCount == 0 && count > 1 && receptionModel.senses(receptionModel.add(signals, count, -1));
        if (current != null) {
            interferenceHistory.add(nowNanos - currentSinceNanos, receptionModel.add(signals, count, currentIndex));
        }
    }

    /** The preamble must stand out, and the PHY header at its end must be read at the lowest rate. */
    private void checkPreamble(long nowNanos) {
        Ppdu<F> ppdu = current;
        if (nowNanos < preambleEndNanos || ppdu == null) {
            return;
        }
        double interference = interferenceHistory.highestBefore(preambleEndNanos - currentSinceNanos);
        preambleEndNanos = TimedQueue.NEVER;
        if (!receptionModel.detectsPreamble(signals[currentIndex], interference)
                || !readsHeader(ppdu.rate(), interference)) {
            abortReception(interference > 0 ? RxFailure.PREAMBLE : RxFailure.NOISE);
        }
    }

    private boolean readsHeader(PhyRate rate, double interference) {
        double ber = sendersModel.bitErrorRate(rate.lowest(), sinrDbUnder(interference));
        return ber == 0 || random.nextExponential() > rate.headerBits() * ErrorHazards.hazardOf(ber);
    }

    private void abortReception(RxFailure reason) {
        if (current != null) {
            failures[currentIndex] = reason;
            current = null;
        }
    }

    private double sinrDbUnder(double interference) {
        return currentDbm - (interference == 0 ? noiseDbm : RadioMath.decibels(noiseMilliwatts + interference));
    }
}

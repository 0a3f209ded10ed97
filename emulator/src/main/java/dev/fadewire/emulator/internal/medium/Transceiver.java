package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.ErrorHazards;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.phy.Fade;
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
        OFF_CHANNEL("the receiver is on another channel"),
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
            return this != WEAK && this != NOISE && this != OFF_CHANNEL;
        }
    }

    private final InterferenceHistory interferenceHistory;
    private long[] ppduNumbers = new long[4];
    private double[] signals = new double[4];
    private double[] signalsDbm = new double[4];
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
    private double endedDbm;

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
        signalsDbm = original.signalsDbm.clone();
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
            signalsDbm = Arrays.copyOf(signalsDbm, 2 * count);
            failures = Arrays.copyOf(failures, 2 * count);
        }
        ppduNumbers[count] = ppdu.number();
        signals[count] = here.milliwatts();
        signalsDbm[count] = here.signalDbm();
        failures[count] = !here.isAudible()
                ? RxFailure.WEAK
                : !here.isTuned() ? RxFailure.OFF_CHANNEL : isSending ? RxFailure.TRANSMITTING : RxFailure.BUSY;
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

    boolean hasJustLockedOn(Ppdu<F> ppdu) {
        return current != null && current.number() == ppdu.number();
    }

    /** The signal that has just ended, as it was at its start. */
    double endedDbm() {
        return endedDbm;
    }

    /**
     * Returns why the PPDU was not received, or null if it was. After null, the caller must call {@link #exposeBody}.
     */
    @Nullable
    RxFailure signalEnds(Ppdu<F> ppdu, long nowNanos) {
        checkPreamble(nowNanos);
        int index = 0;
        while (ppduNumbers[index] != ppdu.number()) {
            index++;
        }
        RxFailure failure = current != null && currentIndex == index ? null : failures[index];
        current = failure == null ? null : current;
        count--;
        audibleCount -= failure == RxFailure.WEAK ? 0 : 1;
        endedDbm = signalsDbm[index];
        signalsDbm[index] = signalsDbm[count];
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
        return exposeBody(ppdu, reception, currentDbm, null, 0, 0);
    }

    /** The same for a signal of this mean, whose fade has moved on from its start to its end, in wavelengths. */
    boolean exposeBody(
            Ppdu<F> ppdu, Transmission reception, double meanDbm, @Nullable Fade fade, double start, double end) {
        int bits = 8 * ppdu.mpduBytes();
        double body =
                fade == null ? 0 : (end - start) * (1 - (double) ppdu.preambleNanos() / (double) ppdu.durationNanos());
        int stepBits = 1 + bits / Fade.stepsFor(bits, body);
        boolean metInterference = false;
        for (int chunk = 0, done = 0; done < bits; chunk++) {
            int chunkEnd = chunk + 1 == interferenceHistory.chunks()
                    ? bits
                    : Math.min(bits, ppdu.bitsSentBy(interferenceHistory.endNanos(chunk)));
            while (done < chunkEnd) {
                int step = Math.min(stepBits, chunkEnd - done);
                double signalDbm =
                        fade == null ? meanDbm : meanDbm + fade.gainDb(end - body * (1 - (done + step / 2.0) / bits));
                reception.exposeBits(
                        step,
                        sendersModel.bitErrorRate(
                                ppdu.rate(), signalDbm - floorDbm(ppdu, interferenceHistory.level(chunk))));
                metInterference |= interferenceHistory.level(chunk) > 0;
                done += step;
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
        if (!receptionModel.detectsPreamble(signals[currentIndex], interference) || !readsHeader(ppdu, interference)) {
            abortReception(interference > 0 ? RxFailure.PREAMBLE : RxFailure.NOISE);
        }
    }

    private boolean readsHeader(Ppdu<F> ppdu, double interference) {
        PhyRate rate = ppdu.rate();
        double ber = sendersModel.bitErrorRate(rate.lowest(), currentDbm - floorDbm(ppdu, interference));
        return ber == 0 || random.nextExponential() > rate.headerBits() * ErrorHazards.hazardOf(ber);
    }

    private void abortReception(RxFailure reason) {
        if (current != null) {
            failures[currentIndex] = reason;
            current = null;
        }
    }

    /** The noise in the PPDU's width, and the interference. */
    private double floorDbm(Ppdu<F> ppdu, double interference) {
        int doublings = RadioMath.doublingsOf(ppdu.widthMhz());
        return interference == 0
                ? noiseDbm + RadioMath.DOUBLING_DB * doublings
                : RadioMath.decibels(noiseMilliwatts * (1 << doublings) + interference);
    }
}

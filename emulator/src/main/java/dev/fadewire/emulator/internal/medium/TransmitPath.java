package dev.fadewire.emulator.internal.medium;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.mac.Dcf;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.queue.PortQueue;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a station's frames from its queue, through the DCF, onto the air. A raw 802.11 frame has had its MAC already, so it goes
 * past the DCF as soon as the radio is free.
 */
final class TransmitPath<F extends Frame> implements PortQueue.Sender<F>, Dcf.Host {
    final MpdusInFlight<F> inFlight;

    /** The reception of the latest frame at its addressee. */
    final Transmission latest = new Transmission();

    private final Medium<F> medium;
    private final Station<F> station;
    private long sendsUntilNanos = TimedQueue.NEVER;
    private boolean isSendingRaw;

    TransmitPath(Medium<F> medium, Station<F> station) {
        this.medium = medium;
        this.station = station;
        inFlight = new MpdusInFlight<>(station.queue);
    }

    TransmitPath(Medium<F> medium, Station<F> station, TransmitPath<F> original) {
        this.medium = medium;
        this.station = station;
        inFlight = original.inFlight.copyFor(station.queue);
        sendsUntilNanos = original.sendsUntilNanos;
        isSendingRaw = original.isSendingRaw;
    }

    @Override
    public boolean isFree(long nowNanos) {
        return station.dcf.isIdle() && !isSendingRaw;
    }

    @Override
    public void send(F frame, long offeredNanos, long nowNanos, boolean isCongested, FrameListener<F> listener) {
        MacHeader header = frame.header();
        int addressee = medium.addresses().addresseeOf(header, station.port);
        inFlight.open(frame, offeredNanos, isCongested);
        if (frame.isRaw()) {
            isSendingRaw = true;
            attempt(header.isRetry());
            PhyRate own = frame.txVector().rate();
            PhyRate usual = station.config().rate();
            PhyRate rate = own == null ? usual : own.in(usual.band());
            startPpdu(inFlight.latest(), header, addressee, frame.mpduBytes(), rate);
        } else {
            station.dcf.take(header, addressee, frame.mpduBytes(), nowNanos);
        }
    }

    @Override
    public void bypass(F frame, long nowNanos, FrameListener<F> listener) {
        int addressee = medium.addresses().addresseeOf(frame.header(), station.port);
        boolean isFirst = true;
        for (int other = 0; other < medium.size(); other++) {
            if (other == addressee || (addressee == AddressTable.NOBODY && other != station.port)) {
                if (!isFirst) {
                    station.queue.counters().countDuplicated();
                }
                isFirst = false;
                station.queue.passAtOnce(listener.copyFor(other, frame), nowNanos);
            }
        }
        listener.sent(station.port, frame, false, nowNanos);
        listener.released(frame);
    }

    @Override
    public void transmit(MacHeader header, int addressee, int mpduBytes, PhyRate rate) {
        startPpdu(header.carriesData() ? inFlight.latest() : null, header, addressee, mpduBytes, rate);
    }

    @Override
    public long receivesUntilNanos() {
        return station.radio.receivesUntilNanos(medium.eventNanos());
    }

    @Override
    public void attempt(boolean isRetry) {
        station.queue.counters().countAttempt(isRetry);
    }

    @Override
    public void finish(boolean hasGivenUp) {
        PendingMpdu<F> mpdu = inFlight.latest();
        mpdu.dropReason = hasGivenUp ? DropReason.RETRY_LIMIT : mpdu.dropReason;
        long nowNanos = medium.eventNanos();
        medium.listener().sent(station.port, mpdu.frame, hasGivenUp, nowNanos);
        inFlight.release(mpdu, medium.listener());
        while (station.queue.queued() > 0 && isFree(nowNanos)) {
            station.queue.sendNext(nowNanos, this, medium.listener());
        }
        if (isFree(nowNanos)) {
            station.queue.noteFreeAt(nowNanos);
        }
    }

    /** When the PPDU that it is sending will have left the antenna, or never. */
    long sendsUntilNanos() {
        return sendsUntilNanos;
    }

    void endSending(long nowNanos) {
        sendsUntilNanos = TimedQueue.NEVER;
        station.radio.setSending(false);
        station.rx.senseCarrier(nowNanos);
        if (isSendingRaw) {
            isSendingRaw = false;
            finish(false);
        }
    }

    /** The end of one of its PPDUs has passed the last station in range. */
    void ppduHasPassed(SignalEvent<F> end, Transmission scratch) {
        Ppdu<F> ppdu = end.ppdu();
        int reportingStation = medium.reportingStationOf(ppdu);
        if (reportingStation == AddressTable.NOBODY) {
            describe(ppdu, Double.NaN, Double.NaN, scratch);
            boolean isForGroup = ppdu.header().isForGroup();
            if (end.audience().describe(isForGroup, scratch)
                    && (!isForGroup || requireNonNull(ppdu.frame()).isRaw())) {
                countCollision(ppdu);
            }
            medium.listener().ppduOutcome(ppdu, scratch);
        } else if (!ppdu.reaches(reportingStation)) {
            Transmission shown = ppdu.frame() != null ? latest : scratch;
            describe(ppdu, Double.NaN, Double.NaN, shown);
            shown.erase(station.queue.isOut() ? "outage" : "out of range");
            medium.listener().ppduOutcome(ppdu, shown);
        }
        if (ppdu.frame() != null) {
            inFlight.release(inFlight.mpduOf(ppdu), medium.listener());
        }
    }

    /** The DCF's ACKs and CTSs are no attempts, and so do not count. */
    void countCollision(Ppdu<F> ppdu) {
        if (ppdu.frame() != null || ppdu.header().kind() == MacHeader.Kind.RTS) {
            station.queue.counters().countCollision();
        }
    }

    /**
     * Resets a transmission to describe one of this station's PPDUs, with the signal and the noise at some receiver.
     */
    void describe(Ppdu<F> ppdu, double signalDbm, double noiseDbm, Transmission transmission) {
        transmission.begin(
                ppdu,
                ppdu.startNanos(),
                ppdu.rate(),
                ppdu.durationNanos(),
                station.config().carrierHertz());
        transmission.measure(ppdu.powerDbm(), signalDbm, noiseDbm);
    }

    /** A radio sends one PPDU at a time. If a raw frame and one of the DCF's meet, the later one is not sent. */
    private void startPpdu(
            @Nullable PendingMpdu<F> mpdu, MacHeader header, int addressee, int mpduBytes, PhyRate rate) {
        if (station.radio.isSending()) {
            return;
        }
        long nowNanos = medium.eventNanos();
        TxVector txVector = mpdu == null || !mpdu.frame.isRaw() ? TxVector.NONE : mpdu.frame.txVector();
        double powerDbm = Double.isNaN(txVector.powerDbm()) ? station.config().powerDbm() : txVector.powerDbm();
        int widthMhz = txVector.rate() == null ? station.config().rate().widthMhz() : rate.widthMhz();
        sendsUntilNanos = nowNanos + rate.airtimeNanos(mpduBytes, txVector.shortPreamble());
        if (mpdu != null) {
            mpdu.references++;
        }
        station.radio.setSending(true);
        station.rx.senseCarrier(nowNanos);
        medium.startSignal(new Ppdu<>(
                medium.nextPpduNumber(),
                station.port,
                addressee,
                header,
                mpdu == null ? null : mpdu.frame,
                mpdu == null ? -1 : mpdu.number,
                mpduBytes,
                rate,
                widthMhz,
                nowNanos,
                sendsUntilNanos - nowNanos,
                powerDbm,
                txVector,
                station.queue.isOut() ? List.of() : medium.neighboursOf(station.port, powerDbm, widthMhz)));
    }
}

package dev.fadewire.emulator.internal.mac;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One station's distributed coordination function (IEEE 802.11-2016, 10.3). It knows frames by their headers alone.
 *
 * <pre>
 *   sender     | backoff | RTS |      |     |      | DATA |      |     | backoff ...
 *   receiver                   | SIFS | CTS | SIFS |      | SIFS | ACK |
 * </pre>
 */
public final class Dcf {
    private static final int MAX_SOURCES = 4096;

    /** What the DCF needs of its station. */
    public interface Host {
        /** Starts a PPDU now. A DATA header stands for the frame that was passed to {@link Dcf#take}. */
        void transmit(MacHeader header, int addressee, int mpduBytes, PhyRate rate);

        /** When the current reception ends, or now if the radio is not receiving. */
        long receivesUntilNanos();

        /** Reports that the DCF has won access to the medium for its frame. */
        void attempt(boolean isRetry);

        /** Reports that the DCF has sent or dropped its frame, and can take the next. */
        void finish(boolean hasGivenUp);
    }

    private enum State {
        IDLE,
        CONTENDING,
        AWAITING_CTS,
        CTS_RECEIVED,
        AWAITING_ACK,
        BROADCASTING
    }

    private record Response(long dueNanos, MacHeader header, int addressee, PhyRate rate) {}

    private record Pending(MacHeader header, int addressee, int mpduBytes, int sequence) {}

    private final Backoff backoff;
    private final Map<Integer, Arf> arfByStation;

    /** The address and the sequence control of each station's latest frame, in one number. */
    private final Map<Integer, Long> lastSequenceBySender;

    /** Counts the frames of each source address, since each address behind the station has its own sequence numbers. */
    private final Map<Long, Integer> framesBySource;

    private DcfConfig config;
    private PhyRate highestRate;

    /** The rates that ARF steps through, from the lowest to the highest. */
    private List<PhyRate> ladder;

    private PhyRate rate;
    private State state = State.IDLE;
    private long stateEndNanos = TimedQueue.NEVER;
    private @Nullable Pending pending;
    private @Nullable Response response;
    private int cw;

    private int shortRetryCount;
    private int longRetryCount;
    private boolean hasSentData;

    public Dcf(DcfConfig config, PhyRate highestRate, RandomStream random) {
        this.config = config;
        this.highestRate = highestRate;
        ladder = ladderUpTo(highestRate);
        rate = highestRate;
        cw = config.cwMin();
        backoff = new Backoff(config, random);
        arfByStation = new HashMap<>();
        lastSequenceBySender = new HashMap<>();
        framesBySource = new HashMap<>();
    }

    public Dcf(Dcf original) {
        backoff = original.backoff.copy();
        arfByStation = new HashMap<>(original.arfByStation);
        lastSequenceBySender = new HashMap<>(original.lastSequenceBySender);
        config = original.config;
        highestRate = original.highestRate;
        ladder = original.ladder;
        rate = original.rate;
        state = original.state;
        stateEndNanos = original.stateEndNanos;
        pending = original.pending;
        response = original.response;
        cw = original.cw;
        framesBySource = new HashMap<>(original.framesBySource);
        shortRetryCount = original.shortRetryCount;
        longRetryCount = original.longRetryCount;
        hasSentData = original.hasSentData;
    }

    public void configure(DcfConfig newConfig, PhyRate newHighestRate) {
        config = newConfig;
        ladder = newHighestRate.equals(highestRate) ? ladder : ladderUpTo(newHighestRate);
        highestRate = newHighestRate;
        backoff.configure(newConfig);
    }

    public void reseed(RandomStream random) {
        backoff.reseed(random);
    }

    public boolean isIdle() {
        return state == State.IDLE;
    }

    /** The data rate towards a station. The number -1 stands for all unknown destinations. */
    private PhyRate rateTo(int station) {
        return config.adaptsRate()
                ? ladder.get(Math.max(
                        0,
                        ladder.size()
                                - 1
                                - arfByStation.getOrDefault(station, Arf.START).stepsDown()))
                : highestRate;
    }

    /** Starts contending for the medium with this frame. The DCF must be idle. */
    public void take(MacHeader header, int addressee, int mpduBytes, long nowNanos) {
        if (framesBySource.size() > MAX_SOURCES) {
            framesBySource.clear();
        }
        pending = new Pending(
                header,
                addressee,
                mpduBytes,
                ((framesBySource.merge(header.transmitter(), 1, Integer::sum) - 1) & 0xfff) << 4);
        shortRetryCount = 0;
        longRetryCount = 0;
        hasSentData = false;
        contend(nowNanos);
    }

    /** Reports that the medium has turned busy, through another station's signal or its own. */
    public void freeze(long nowNanos, boolean isOwnSignal) {
        backoff.freeze(cw, nowNanos, nowNanos + (isOwnSignal ? 0 : DcfConfig.CCA_NANOS));
    }

    public void resume(long nowNanos) {
        backoff.resume(nowNanos);
    }

    /** Reports that a frame was received with errors. */
    public void miss(PhyRate rxRate) {
        backoff.noteDamagedFrame(config.eifsNanos(rxRate));
    }

    /** Reports an intact frame for another station, which updates the NAV. */
    public void overhear(MacHeader header, PhyRate rxRate, long nowNanos) {
        backoff.noteIntactFrame();
        long untilNanos = nowNanos + 1000L * header.durationMicros();
        if (header.kind() == MacHeader.Kind.RTS) {
            backoff.updateNavForRts(
                    nowNanos + DcfConfig.responseNanos(rxRate) + config.timeoutNanos(rxRate) + config.slotNanos(),
                    untilNanos);
        } else {
            backoff.updateNav(untilNanos);
        }
    }

    /** Reports an intact frame for this station, which may need a response or be the awaited one. */
    public void receive(MacHeader header, int sender, PhyRate rxRate, long nowNanos, Host host) {
        backoff.noteIntactFrame();
        if (header.wantsAck()) {
            response(MacHeader.Kind.ACK, header, sender, rxRate, nowNanos);
        } else if (header.kind() == MacHeader.Kind.RTS && !backoff.isNavSet(nowNanos)) {
            response(MacHeader.Kind.CTS, header, sender, rxRate, nowNanos);
        } else if (isAwaited(header, MacHeader.Kind.CTS, State.AWAITING_CTS)) {
            shortRetryCount = 0;
            enter(State.CTS_RECEIVED, nowNanos + config.sifsNanos());
        } else if (isAwaited(header, MacHeader.Kind.ACK, State.AWAITING_ACK)) {
            adapt(true);
            finish(false, nowNanos, host);
        }
    }

    /** Notes an intact data frame, and says whether it repeats the one before from its sender. */
    public boolean isDuplicate(MacHeader header, int sender) {
        if (header.isForGroup()) {
            return false;
        }
        long sequence = header.transmitter() << 16 | header.sequence();
        Long last = lastSequenceBySender.put(sender, sequence);
        return header.isRetry() && last != null && last == sequence;
    }

    public long nextEventNanos() {
        return Math.min(
                response == null ? TimedQueue.NEVER : response.dueNanos, Math.min(stateEndNanos, backoff.dueNanos()));
    }

    /** Runs the event that is due at {@link #nextEventNanos}. */
    public void runEvent(long nowNanos, Host host) {
        Response due = response;
        if (due != null && due.dueNanos == nowNanos) {
            response = null;
            host.transmit(due.header, due.addressee, DcfConfig.RESPONSE_BYTES, due.rate);
        } else if (state == State.CONTENDING) {
            start(nowNanos, host);
        } else if (state == State.CTS_RECEIVED) {
            sendData(nowNanos, host);
        } else if (state == State.BROADCASTING) {
            finish(false, nowNanos, host);
        } else if (host.receivesUntilNanos() > nowNanos) {
            stateEndNanos = host.receivesUntilNanos(); // the frame being received may be the CTS or ACK
        } else {
            fail(nowNanos, host);
        }
    }

    private void start(long nowNanos, Host host) {
        Pending frame = requireNonNull(pending);
        backoff.accessGranted();
        host.attempt(shortRetryCount + longRetryCount > 0);
        rate = frame.header.isForGroup() ? highestRate.lowest() : rateTo(frame.addressee);
        if (!usesRts(frame)) {
            sendData(nowNanos, host);
            return;
        }
        long reservedNanos =
                2 * DcfConfig.responseNanos(rate) + config.sifsNanos() + rate.airtimeNanos(frame.mpduBytes, false);
        await(State.AWAITING_CTS, nowNanos + rate.controlRate().airtimeNanos(DcfConfig.RTS_BYTES, false));
        host.transmit(
                new MacHeader(
                        MacHeader.Kind.RTS,
                        frame.header.receiver(),
                        frame.header.transmitter(),
                        micros(reservedNanos),
                        0,
                        false),
                frame.addressee,
                DcfConfig.RTS_BYTES,
                rate.controlRate());
    }

    private void sendData(long nowNanos, Host host) {
        Pending frame = requireNonNull(pending);
        long endNanos = nowNanos + rate.airtimeNanos(frame.mpduBytes, false);
        boolean isForGroup = frame.header.isForGroup();
        if (isForGroup) {
            enter(State.BROADCASTING, endNanos);
        } else {
            await(State.AWAITING_ACK, endNanos);
        }
        int duration = isForGroup ? 0 : micros(DcfConfig.responseNanos(rate));
        host.transmit(
                new MacHeader(
                        MacHeader.Kind.DATA,
                        frame.header.receiver(),
                        frame.header.transmitter(),
                        duration,
                        frame.sequence,
                        hasSentData),
                frame.addressee,
                frame.mpduBytes,
                rate);
        hasSentData = true;
    }

    private void fail(long nowNanos, Host host) {
        if (state == State.AWAITING_ACK) {
            adapt(false);
        }
        if (state == State.AWAITING_ACK && usesRts(requireNonNull(pending))) {
            longRetryCount++;
        } else {
            shortRetryCount++;
        }
        if (shortRetryCount >= config.shortAttempts() || longRetryCount >= config.longAttempts()) {
            finish(true, nowNanos, host);
        } else {
            cw = Math.min(config.cwMax(), 2 * cw + 1);
            backoff.restart(cw, nowNanos);
            contend(nowNanos);
        }
    }

    private void finish(boolean hasGivenUp, long nowNanos, Host host) {
        pending = null;
        enter(State.IDLE, TimedQueue.NEVER);
        cw = config.cwMin();
        backoff.restart(cw, nowNanos);
        host.finish(hasGivenUp);
    }

    private void contend(long nowNanos) {
        enter(State.CONTENDING, TimedQueue.NEVER);
        backoff.requestAccess(cw, nowNanos);
    }

    private void response(MacHeader.Kind kind, MacHeader request, int sender, PhyRate requestRate, long nowNanos) {
        int left = Math.max(0, request.durationMicros() - micros(DcfConfig.responseNanos(requestRate)));
        response = new Response(
                nowNanos + config.sifsNanos(),
                new MacHeader(kind, request.transmitter(), MacHeader.NO_ADDRESS, left, 0, false),
                sender,
                requestRate.controlRate());
    }

    private boolean isAwaited(MacHeader header, MacHeader.Kind kind, State awaiting) {
        return state == awaiting
                && header.kind() == kind
                && header.receiver() == requireNonNull(pending).header.transmitter();
    }

    /** An unknown station could not answer an RTS, and so would never get the frame by which it becomes known. */
    private boolean usesRts(Pending frame) {
        return frame.addressee >= 0 && frame.mpduBytes > config.rtsBytes();
    }

    private void adapt(boolean isSuccess) {
        if (config.adaptsRate()) {
            int station = requireNonNull(pending).addressee;
            Arf arf = arfByStation.getOrDefault(station, Arf.START);
            arfByStation.put(station, isSuccess ? arf.afterSuccess() : arf.afterFailure(ladder.size() - 1));
        }
    }

    private void await(State awaiting, long sentNanos) {
        enter(awaiting, sentNanos + config.timeoutNanos(rate));
    }

    private void enter(State next, long endNanos) {
        state = next;
        stateEndNanos = endNanos;
    }

    private static List<PhyRate> ladderUpTo(PhyRate highest) {
        return highest.family().stream()
                .filter(rate -> rate.mbit() <= highest.mbit())
                .toList();
    }

    private static int micros(long nanos) {
        return (int) Math.min(MacHeader.MAX_DURATION_MICROS, nanos / 1000);
    }
}

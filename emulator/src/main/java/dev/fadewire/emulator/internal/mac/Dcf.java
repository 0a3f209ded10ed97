package dev.fadewire.emulator.internal.mac;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.HashMap;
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
    private static final int MOST_SOURCES = 4096;

    /** What the DCF needs of its station. */
    public interface Host {
        /** Sends now. A header of the kind DATA is for the frame that the DCF has taken. */
        void transmit(MacHeader header, int addressee, int mpduBytes, PhyRate rate);

        /** When the frame ends that the radio has acquired; or now, if there is none. */
        long receivesUntilNanos();

        /** An attempt starts. */
        void attempt(boolean isRetry);

        /** The DCF is through with its frame, and can take the next. */
        void finish(boolean hasGivenUp);
    }

    private enum State {
        IDLE,
        CONTENDING,
        AWAITING_CTS,
        CLEARED,
        AWAITING_ACK,
        BROADCASTING
    }

    private record Answer(long dueNanos, MacHeader header, int addressee, PhyRate rate) {}

    private record Pending(MacHeader header, int addressee, int mpduBytes, int sequence) {}

    private final Backoff backoff;
    private final Map<Integer, Arf> arfByStation;

    /** The address and the sequence control of each station's latest frame, in one number. */
    private final Map<Integer, Long> lastSequenceBySender;

    /** Each address behind the station numbers its own frames, as if it were one. */
    private final Map<Long, Integer> framesBySource;

    private DcfConfig options;
    private PhyRate highestRate;
    private PhyRate rate;
    private State state = State.IDLE;
    private long stateEndNanos = TimedQueue.NEVER;
    private @Nullable Pending pending;
    private @Nullable Answer answer;
    private int window;

    private int shortFailures;
    private int longFailures;
    private boolean hasSentData;

    public Dcf(DcfConfig options, PhyRate highestRate, RandomStream random) {
        this.options = options;
        this.highestRate = highestRate;
        rate = highestRate;
        window = options.leastWindow();
        backoff = new Backoff(options, random);
        arfByStation = new HashMap<>();
        lastSequenceBySender = new HashMap<>();
        framesBySource = new HashMap<>();
    }

    public Dcf(Dcf original) {
        backoff = original.backoff.copy();
        arfByStation = new HashMap<>(original.arfByStation);
        lastSequenceBySender = new HashMap<>(original.lastSequenceBySender);
        options = original.options;
        highestRate = original.highestRate;
        rate = original.rate;
        state = original.state;
        stateEndNanos = original.stateEndNanos;
        pending = original.pending;
        answer = original.answer;
        window = original.window;
        framesBySource = new HashMap<>(original.framesBySource);
        shortFailures = original.shortFailures;
        longFailures = original.longFailures;
        hasSentData = original.hasSentData;
    }

    public void configure(DcfConfig newOptions, PhyRate newHighestRate) {
        options = newOptions;
        highestRate = newHighestRate;
        backoff.configure(newOptions);
    }

    public void reseed(RandomStream random) {
        backoff.reseed(random);
    }

    public boolean isIdle() {
        return state == State.IDLE;
    }

    /** The rate of its frames for a station, or for -1 those for nobody that it knows. */
    private PhyRate rateTo(int station) {
        return options.adaptsRate()
                ? highestRate.lowered(
                        arfByStation.getOrDefault(station, Arf.START).stepsDown())
                : highestRate;
    }

    /** Takes a frame with these addresses, while it is idle. */
    public void take(MacHeader header, int addressee, int mpduBytes, long nowNanos) {
        if (framesBySource.size() > MOST_SOURCES) {
            framesBySource.clear();
        }
        pending = new Pending(
                header,
                addressee,
                mpduBytes,
                ((framesBySource.merge(header.transmitter(), 1, Integer::sum) - 1) & 0xfff) << 4);
        shortFailures = 0;
        longFailures = 0;
        hasSentData = false;
        contend(nowNanos);
    }

    /** The air turns busy, by another station's signal or by its own. */
    public void freeze(long nowNanos, boolean isOwnSignal) {
        backoff.freeze(window, nowNanos, nowNanos + (isOwnSignal ? 0 : DcfConfig.CCA_NANOS));
    }

    public void resume(long nowNanos) {
        backoff.resume(nowNanos);
    }

    /** A frame has ended that it could not read. */
    public void miss(PhyRate heardRate) {
        backoff.noteDamagedFrame(options.eifsNanos(heardRate));
    }

    /** A frame for another station has ended, intact. */
    public void overhear(MacHeader header, PhyRate heardRate, long nowNanos) {
        backoff.noteIntactFrame();
        long untilNanos = nowNanos + 1000L * header.durationMicros();
        if (header.kind() == MacHeader.Kind.RTS) {
            backoff.reserveIfFollowed(
                    nowNanos
                            + DcfConfig.responseNanos(heardRate)
                            + options.timeoutNanos(heardRate)
                            + options.slotNanos(),
                    untilNanos);
        } else {
            backoff.reserve(untilNanos);
        }
    }

    /** A frame for this station has ended, intact. */
    public void receive(MacHeader header, int sender, PhyRate heardRate, long nowNanos, Host host) {
        backoff.noteIntactFrame();
        if (header.wantsAck()) {
            answer(MacHeader.Kind.ACK, header, sender, heardRate, nowNanos);
        } else if (header.kind() == MacHeader.Kind.RTS && !backoff.isReserved(nowNanos)) {
            answer(MacHeader.Kind.CTS, header, sender, heardRate, nowNanos);
        } else if (isAwaited(header, MacHeader.Kind.CTS, State.AWAITING_CTS)) {
            shortFailures = 0;
            enter(State.CLEARED, nowNanos + DcfConfig.SIFS_NANOS);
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
                answer == null ? TimedQueue.NEVER : answer.dueNanos, Math.min(stateEndNanos, backoff.dueNanos()));
    }

    /** Runs the event that is due at {@link #nextEventNanos}. */
    public void runEvent(long nowNanos, Host host) {
        Answer due = answer;
        if (due != null && due.dueNanos == nowNanos) {
            answer = null;
            host.transmit(due.header, due.addressee, DcfConfig.RESPONSE_BYTES, due.rate);
        } else if (state == State.CONTENDING) {
            start(nowNanos, host);
        } else if (state == State.CLEARED) {
            sendData(nowNanos, host);
        } else if (state == State.BROADCASTING) {
            finish(false, nowNanos, host);
        } else if (host.receivesUntilNanos() > nowNanos) {
            stateEndNanos = host.receivesUntilNanos(); // it may be the answer
        } else {
            fail(nowNanos, host);
        }
    }

    private void start(long nowNanos, Host host) {
        Pending frame = requireNonNull(pending);
        backoff.grant();
        host.attempt(shortFailures + longFailures > 0);
        rate = frame.header.isForGroup() ? highestRate.lowest() : rateTo(frame.addressee);
        if (!usesRts(frame)) {
            sendData(nowNanos, host);
            return;
        }
        long reservedNanos =
                2 * DcfConfig.responseNanos(rate) + DcfConfig.SIFS_NANOS + rate.airtimeNanos(frame.mpduBytes, false);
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
            longFailures++;
        } else {
            shortFailures++;
        }
        if (shortFailures >= options.shortAttempts() || longFailures >= options.longAttempts()) {
            finish(true, nowNanos, host);
        } else {
            window = Math.min(options.mostWindow(), 2 * window + 1);
            backoff.restart(window, nowNanos);
            contend(nowNanos);
        }
    }

    private void finish(boolean hasGivenUp, long nowNanos, Host host) {
        pending = null;
        enter(State.IDLE, TimedQueue.NEVER);
        window = options.leastWindow();
        backoff.restart(window, nowNanos);
        host.finish(hasGivenUp);
    }

    private void contend(long nowNanos) {
        enter(State.CONTENDING, TimedQueue.NEVER);
        backoff.request(window, nowNanos);
    }

    private void answer(MacHeader.Kind kind, MacHeader asked, int sender, PhyRate askedRate, long nowNanos) {
        int left = Math.max(0, asked.durationMicros() - micros(DcfConfig.responseNanos(askedRate)));
        answer = new Answer(
                nowNanos + DcfConfig.SIFS_NANOS,
                new MacHeader(kind, asked.transmitter(), MacHeader.NOBODY, left, 0, false),
                sender,
                askedRate.controlRate());
    }

    private boolean isAwaited(MacHeader header, MacHeader.Kind kind, State awaiting) {
        return state == awaiting
                && header.kind() == kind
                && header.receiver() == requireNonNull(pending).header.transmitter();
    }

    /** An unknown station could not answer an RTS, and so would never get the frame by which it becomes known. */
    private boolean usesRts(Pending frame) {
        return frame.addressee >= 0 && frame.mpduBytes > options.rtsBytes();
    }

    private void adapt(boolean isSuccess) {
        if (options.adaptsRate()) {
            int station = requireNonNull(pending).addressee;
            Arf arf = arfByStation.getOrDefault(station, Arf.START);
            arfByStation.put(station, isSuccess ? arf.afterSuccess() : arf.afterFailure(highestRate));
        }
    }

    private void await(State awaiting, long sentNanos) {
        enter(awaiting, sentNanos + options.timeoutNanos(rate));
    }

    private void enter(State next, long endNanos) {
        state = next;
        stateEndNanos = endNanos;
    }

    private static int micros(long nanos) {
        return (int) Math.min(MacHeader.MOST_MICROS, nanos / 1000);
    }
}

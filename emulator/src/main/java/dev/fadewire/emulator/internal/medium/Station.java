package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.RadioHints;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.link.Lane;
import dev.fadewire.emulator.internal.link.Listener;
import dev.fadewire.emulator.internal.link.Loss;
import dev.fadewire.emulator.internal.link.Reading;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.mac.Dcf;
import dev.fadewire.emulator.internal.mac.MacHeader;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A station on shared air: a lane, the DCF and a radio. A raw frame goes past the DCF, as soon as the radio is free. */
final class Station<F extends Frame> implements Lane.Sender<F>, Dcf.Host {
    private final Medium<F> medium;
    private final int port;
    private final Lane<F> lane;
    private final Outbox<F> outbox;
    private final Transceiver<F> radio;
    private final Dcf dcf;
    private final Fates fates;

    /** What its latest frame met at the station that it was for. */
    private final Transmission latest = new Transmission();

    private StationOptions options;
    private Judgements judgements;
    private long sendsUntilNanos = TimedQueue.NEVER;
    private boolean isSendingRaw;
    private boolean wasBusy;
    private boolean sensedCarrier;

    Station(Medium<F> medium, int port, Settings settings, RandomStream random) {
        this.medium = medium;
        this.port = port;
        options = StationOptions.of(settings);
        judgements = medium.judgementsFor(options);
        lane = new Lane<>(port, settings, random);
        outbox = new Outbox<>(lane);
        radio = new Transceiver<>(judgements, options.phy().noiseDbm(), random.named("preambles"));
        dcf = new Dcf(options.dcf(), options.rate(), random.named("backoff"));
        fates = new Fates(options, random);
    }

    Station(Medium<F> medium, Station<F> original) {
        this.medium = medium;
        port = original.port;
        options = original.options;
        judgements = original.judgements;
        lane = original.lane.copy();
        outbox = original.outbox.copyFor(lane);
        radio = new Transceiver<>(original.radio);
        dcf = new Dcf(original.dcf);
        fates = new Fates(original.fates);
        sendsUntilNanos = original.sendsUntilNanos;
        isSendingRaw = original.isSendingRaw;
        wasBusy = original.wasBusy;
        sensedCarrier = original.sensedCarrier;
    }

    @Override
    public boolean isFree(long nowNanos) {
        return dcf.isIdle() && !isSendingRaw;
    }

    @Override
    public void send(F frame, long offeredNanos, long nowNanos, boolean isCongested, Listener<F> listener) {
        MacHeader header = frame.header();
        int addressee = medium.directory().addresseeOf(header, port);
        outbox.open(frame, offeredNanos, isCongested);
        if (frame.isRaw()) {
            isSendingRaw = true;
            attempt(header.isRetry());
            radiate(
                    outbox.latest(),
                    header,
                    addressee,
                    frame.mpduBytes(),
                    Objects.requireNonNullElse(frame.hints().rate(), options.rate()));
        } else {
            dcf.take(header, addressee, frame.mpduBytes(), nowNanos);
        }
    }

    @Override
    public void bypass(F frame, long nowNanos, Listener<F> listener) {
        int addressee = medium.directory().addresseeOf(frame.header(), port);
        boolean isFirst = true;
        for (int station = 0; station < medium.plan().ports().size(); station++) {
            if (station == addressee || (addressee == Directory.NOBODY && station != port)) {
                if (!isFirst) {
                    lane.counters().countDuplicated();
                }
                isFirst = false;
                lane.passAtOnce(listener.copyFor(station, frame), nowNanos);
            }
        }
        listener.released(frame);
    }

    @Override
    public void transmit(MacHeader header, int addressee, int mpduBytes, PhyRate rate) {
        radiate(header.carriesData() ? outbox.latest() : null, header, addressee, mpduBytes, rate);
    }

    @Override
    public long receivesUntilNanos() {
        return radio.receivesUntilNanos(medium.eventNanos());
    }

    @Override
    public void attempt(boolean isRetry) {
        lane.counters().countAttempt(isRetry);
    }

    @Override
    public void finish(boolean hasGivenUp) {
        Job<F> job = outbox.latest();
        job.loss = hasGivenUp ? Loss.RETRY_LIMIT : job.loss;
        outbox.release(job, medium.listener());
        long nowNanos = medium.eventNanos();
        while (lane.queued() > 0 && isFree(nowNanos)) {
            lane.sendNext(nowNanos, this, medium.listener());
        }
        if (isFree(nowNanos)) {
            lane.noteFreeAt(nowNanos);
        }
    }

    Lane<F> lane() {
        return lane;
    }

    StationOptions options() {
        return options;
    }

    Judgements judgements() {
        return judgements;
    }

    void change(Settings changes) {
        lane.change(changes);
        options = StationOptions.of(lane.settings());
        judgements = medium.judgementsFor(options);
        radio.configure(judgements, options.phy().noiseDbm());
        dcf.configure(options.dcf(), options.rate());
        fates.change(options);
    }

    void reseed(RandomStream random) {
        lane.reseed(random);
        radio.reseed(random.named("preambles"));
        dcf.reseed(random.named("backoff"));
        fates.reseed(random);
    }

    Reading read(Position position, Map<String, Double> hearers) {
        return lane.read(
                latest,
                new Reading.Place(
                        position,
                        Objects.requireNonNullElse(latest.phyRate(), options.rate())
                                .mbit(),
                        hearers));
    }

    long nextEventNanos() {
        return Math.min(Math.min(lane.nextDeliveryNanos(), sendsUntilNanos), dcf.nextEventNanos());
    }

    /** Runs the event that is due at {@link #nextEventNanos}. */
    void runEvent(long nowNanos) {
        if (lane.nextDeliveryNanos() == nowNanos) {
            lane.deliverNext(medium.listener());
        } else if (sendsUntilNanos == nowNanos) {
            sendsUntilNanos = TimedQueue.NEVER;
            radio.setSending(false);
            noteCarrier(nowNanos);
            if (isSendingRaw) {
                isSendingRaw = false;
                finish(false);
            }
        } else {
            dcf.runEvent(nowNanos, this);
        }
    }

    void signalStarts(Burst<F> burst, Neighbour here, Station<F> sender, long nowNanos) {
        radio.signalStarts(burst, here, sender.judgements, nowNanos);
        noteCarrier(nowNanos);
    }

    /** The scratch is a transmission to judge the burst in. */
    void signalEnds(Burst<F> burst, Neighbour here, Station<F> sender, Transmission scratch, long nowNanos) {
        Transceiver.Miss miss = radio.signalEnds(burst, here, nowNanos);
        boolean isWitness = medium.witnessOf(burst) == port;
        if (miss == null || isWitness) {
            Transmission reception =
                    isWitness && burst.frame() != null && burst.addressee() == port ? sender.latest : scratch;
            sender.describe(burst, here.signalDbm(), options.phy().noiseDbm(), reception);
            boolean isCollision = judge(burst, miss, sender, reception);
            if (isWitness) {
                medium.listener().aired(burst, reception);
                if (isCollision && (burst.frame() != null || burst.header().kind() == MacHeader.Kind.RTS)) {
                    sender.lane.counters().countCollision();
                }
            }
            if (miss == null) {
                medium.listener().heard(port, burst, reception);
                receive(burst, sender, reception, nowNanos);
            }
        }
        if (noteCarrier(nowNanos) || miss == null) {
            medium.wake(port, dcf.nextEventNanos());
        }
    }

    /** One of its own bursts has died away. */
    void burstEnds(Burst<F> burst, boolean metWitness, Transmission scratch) {
        if (!metWitness) {
            boolean isLost = medium.witnessOf(burst) != Directory.NOBODY;
            Transmission shown = isLost && burst.frame() != null ? latest : scratch;
            describe(burst, Double.NaN, Double.NaN, shown);
            if (isLost) {
                shown.erase(lane.isOut() ? "outage" : "out of range");
            }
            medium.listener().aired(burst, shown);
        }
        if (burst.frame() != null) {
            outbox.release(outbox.jobOf(burst), medium.listener());
        }
    }

    void describe(Burst<F> burst, double signalDbm, double noiseDbm, Transmission transmission) {
        transmission.begin(
                burst,
                burst.startNanos(),
                burst.rate(),
                burst.durationNanos(),
                options.setLink() == null ? options.hertz() : options.setLink().hertz());
        transmission.measure(burst.powerDbm(), signalDbm, noiseDbm);
    }

    /** Returns whether the frame was lost to another. */
    private boolean judge(Burst<F> burst, Transceiver.@Nullable Miss miss, Station<F> sender, Transmission reception) {
        if (miss != null) {
            reception.erase(miss.label());
            return miss.isCollision();
        }
        boolean metInterference = radio.exposeBody(burst, reception);
        reception.rewind();
        reception.blame(() -> "noise");
        sender.fates.decide(port, reception);
        if (metInterference) {
            reception.blame(() -> "collision");
        }
        return metInterference && !judgements.survives(reception);
    }

    private void receive(Burst<F> burst, Station<F> sender, Transmission reception, long nowNanos) {
        MacHeader header = burst.header();
        boolean isIntact = judgements.survives(reception);
        boolean takes = medium.listener().bringsOwnMac(port);
        if (!takes) {
            takes = header.carriesData() && (burst.addressee() == port || burst.addressee() == Directory.NOBODY);
            if (!isIntact) {
                dcf.miss(burst.rate());
            } else if (burst.addressee() == port) {
                dcf.receive(header, burst.sender(), burst.rate(), nowNanos, this);
            } else {
                dcf.overhear(header, burst.rate(), nowNanos);
            }
            takes = takes && !(isIntact && dcf.isDuplicate(header, burst.sender()));
        }
        if (takes) {
            sender.outbox.handTo(port, burst, reception, nowNanos, medium.listener());
            medium.wake(burst.sender(), sender.lane.nextDeliveryNanos());
        } else if (isIntact && burst.addressee() == port && burst.frame() != null) {
            sender.outbox.jobOf(burst).loss = Loss.UNCONVERTIBLE;
        }
    }

    /** A radio sends one frame at a time, so whatever meets another at a station with two MACs is not sent. */
    private void radiate(@Nullable Job<F> job, MacHeader header, int addressee, int mpduBytes, PhyRate rate) {
        if (radio.isSending()) {
            return;
        }
        long nowNanos = medium.eventNanos();
        RadioHints hints = job == null || !job.frame.isRaw() ? RadioHints.NONE : job.frame.hints();
        double powerDbm = Double.isNaN(hints.powerDbm()) ? options.powerDbm() : hints.powerDbm();
        sendsUntilNanos = nowNanos + rate.airtimeNanos(mpduBytes, hints.shortPreamble());
        if (job != null) {
            job.holders++;
        }
        radio.setSending(true);
        noteCarrier(nowNanos);
        medium.launch(new Burst<>(
                medium.nextBurstNumber(),
                port,
                addressee,
                header,
                job == null ? null : job.frame,
                job == null ? -1 : job.number,
                mpduBytes,
                rate,
                nowNanos,
                sendsUntilNanos - nowNanos,
                powerDbm,
                hints,
                lane.isOut() ? List.of() : medium.neighboursOf(port, powerDbm)));
    }

    /** Says whether the air has turned busy or idle. */
    private boolean noteCarrier(long nowNanos) {
        if (radio.sensesCarrier() != sensedCarrier) {
            sensedCarrier = !sensedCarrier;
            if (medium.listener().bringsOwnMac(port)) {
                medium.listener().sensed(port, sensedCarrier, nowNanos);
            }
        }
        if ((sensedCarrier || radio.isSending()) == wasBusy) {
            return false;
        }
        wasBusy = !wasBusy;
        if (wasBusy) {
            dcf.freeze(nowNanos, radio.isSending());
        } else {
            dcf.resume(nowNanos);
        }
        return true;
    }
}

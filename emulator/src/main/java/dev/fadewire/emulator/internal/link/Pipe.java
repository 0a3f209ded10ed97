package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.ChannelModel;
import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Judge;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;
import org.jspecify.annotations.Nullable;

/** One direction of a link: a lane with a transmitter and a channel of its own. */
final class Pipe<F extends Frame> implements Lane.Sender<F> {
    private final Plan plan;
    private final int port;
    private final Lane<F> lane;
    private final Transmitter transmitter;
    private final Judge judge;

    private final Transmission transmission = new Transmission();

    /** There once the channel has stood before the rate. */
    private @Nullable EntryLosses<F> entryLosses;

    private boolean isChannelBeforeRate;

    Pipe(Plan plan, int port) {
        this.plan = plan;
        this.port = port;
        Settings settings = plan.ports().get(port).settings();
        RandomStream random = plan.stream(port, settings.get(Setting.SEED));
        lane = new Lane<>(port, settings, random);
        transmitter = new Transmitter();
        transmitter.configure(settings, 0);
        judge = new Judge(settings.get(Setting.CHANNEL), settings.get(Setting.BPA), random);
        placeChannel();
    }

    Pipe(Pipe<F> original) {
        plan = original.plan;
        port = original.port;
        lane = original.lane.copy();
        transmitter = original.transmitter.copy();
        judge = original.judge.copy();
        entryLosses = original.entryLosses == null ? null : original.entryLosses.copy();
        isChannelBeforeRate = original.isChannelBeforeRate;
    }

    @Override
    public boolean isFree(long nowNanos) {
        return transmitter.freeAtNanos() <= nowNanos;
    }

    @Override
    public boolean admits(F frame, long nowNanos, Listener<F> listener) {
        if (entryLosses == null
                || !isJudgedAtEntry(frame)
                || entryLosses.admits(frame, nowNanos, judge, lane.queued())) {
            return true;
        }
        announceDue(entryLosses, nowNanos, listener);
        lane.noteFreeAt(Math.max(nowNanos, transmitter.freeAtNanos()));
        return false;
    }

    @Override
    public void send(F frame, long offeredNanos, long startNanos, boolean isCongested, Listener<F> listener) {
        transmitter.send(frame, startNanos, isJudgedAtEntry(frame) ? null : judge, transmission);
        lane.noteFreeAt(transmitter.freeAtNanos());
        if (lane.isOut()) {
            lane.lose(frame, Loss.OUTAGE, listener);
        } else if (announce(frame, lane.arrives(frame, transmission, isCongested), listener)) {
            lane.delay(
                    frame, offeredNanos, transmitter.freeAtNanos() - startNanos, transmitter.freeAtNanos(), listener);
        }
    }

    @Override
    public void bypass(F frame, long nowNanos, Listener<F> listener) {
        lane.passAtOnce(frame, nowNanos);
    }

    long freeAtNanos() {
        return transmitter.freeAtNanos();
    }

    Lane<F> lane() {
        return lane;
    }

    /** The frames inside keep their places and their times. */
    void change(Settings changes, long nowNanos) {
        Settings before = lane.settings();
        lane.change(changes);
        transmitter.configure(lane.settings(), nowNanos);
        if (lane.settings().differs(before, Setting.SEED)) {
            reseed(lane.settings().get(Setting.SEED));
        }
        if (lane.settings().differs(before, Setting.CHANNEL)) {
            judge.changeChannel(lane.settings().get(Setting.CHANNEL));
            placeChannel();
        }
        if (lane.settings().differs(before, Setting.BPA)) {
            judge.changeBpa(lane.settings().get(Setting.BPA));
        }
    }

    void judge(F frame, long startNanos, long durationNanos, Listener<F> listener) {
        lane.counters().countReceived();
        transmission.begin(frame, startNanos, durationNanos, 0);
        judge.decide(transmission);
        if (announce(frame, lane.passes(transmission), listener)) {
            lane.deliver(frame, startNanos + durationNanos, listener);
        }
    }

    boolean setDistance(double metres) {
        return judge.setDistance(metres);
    }

    long nextEventNanos() {
        return Math.min(lane.nextDeliveryNanos(), lane.queued() == 0 ? TimedQueue.NEVER : transmitter.freeAtNanos());
    }

    /** Runs the event that is due at {@link #nextEventNanos}. A delivery goes before a transmission of the same time. */
    void runEvent(long timeNanos, Listener<F> listener) {
        if (lane.nextDeliveryNanos() == timeNanos) {
            lane.deliverNext(listener);
        } else {
            lane.sendNext(timeNanos, this, listener);
            if (entryLosses != null) {
                entryLosses.noteDequeued();
                announceDue(entryLosses, timeNanos, listener);
            }
        }
    }

    Reading read() {
        return lane.read(entryLosses != null && isChannelBeforeRate ? entryLosses.latest() : transmission, null);
    }

    void reseed(long seed) {
        RandomStream random = plan.stream(port, seed);
        judge.reseed(random);
        lane.reseed(random);
    }

    private void placeChannel() {
        isChannelBeforeRate = lane.settings().get(Setting.CHANNEL) instanceof ChannelModel.BeforeRate;
        if (isChannelBeforeRate && entryLosses == null) {
            entryLosses = new EntryLosses<>();
        }
    }

    /** A frame that would get ECN's mark in place of its loss needs its time in any case. */
    private boolean isJudgedAtEntry(F frame) {
        return isChannelBeforeRate && !lane.canMark(frame) && !lane.isOut();
    }

    private void announceDue(EntryLosses<F> losses, long nowNanos, Listener<F> listener) {
        while (losses.isNextDue()) {
            announce(losses.remove(transmission, nowNanos), false, listener);
        }
    }

    /** Tells of the frame that was just judged, and returns whether it arrives. */
    private boolean announce(F frame, boolean arrives, Listener<F> listener) {
        listener.transmitted(port, frame, transmission, arrives);
        if (!arrives) {
            lane.lose(frame, Loss.CHANNEL, listener);
        }
        return arrives;
    }
}

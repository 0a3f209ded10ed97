package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Judge;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.random.StickyDraws;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * One direction of a link.
 *
 * <pre>
 * offer -> filter -> duplicate -> queue -> transmitter -> channel -> delay line -> deliver
 * </pre>
 */
final class Lane<F extends Frame> {
    private final Direction direction;
    private final String linkName;
    private final TimedQueue<F> queue;
    private final Codel codel;
    private final Transmitter transmitter;
    private final Judge judge;
    private final DelayLine<F> delayLine;
    private final StickyDraws duplicates;
    private final StickyDraws corruptions;
    private final Counters counters;
    private final Transmission transmission = new Transmission();
    private Settings settings;
    private Impairments options;
    private long queuedBytes;

    Lane(Direction direction, Settings settings, String linkName) {
        this.direction = direction;
        this.linkName = linkName;
        this.settings = settings;
        RandomStream random = streamOf(settings.get(Setting.SEED));
        options = Impairments.of(settings);
        queue = new TimedQueue<>();
        codel = new Codel();
        transmitter = new Transmitter();
        transmitter.configure(settings, 0);
        judge = new Judge(settings.get(Setting.CHANNEL), settings.get(Setting.BPA), random);
        delayLine = new DelayLine<>(random);
        duplicates = new StickyDraws(random.named("duplicate"));
        corruptions = new StickyDraws(random.named("corrupt"));
        counters = new Counters();
    }

    Lane(Lane<F> original) {
        direction = original.direction;
        linkName = original.linkName;
        settings = original.settings;
        options = original.options;
        queue = original.queue.copy();
        queuedBytes = original.queuedBytes;
        codel = original.codel.copy();
        transmitter = original.transmitter.copy();
        judge = original.judge.copy();
        delayLine = new DelayLine<>(original.delayLine);
        duplicates = original.duplicates.copy();
        corruptions = original.corruptions.copy();
        counters = original.counters.copy();
    }

    /** The frames inside keep their places and their times. */
    void change(Settings changes, long nowNanos) {
        Settings before = settings;
        settings = before.with(changes);
        options = Impairments.of(settings);
        transmitter.configure(settings, nowNanos);
        if (settings.differs(before, Setting.SEED)) {
            reseed(settings.get(Setting.SEED));
        }
        if (settings.differs(before, Setting.CHANNEL)) {
            judge.changeChannel(settings.get(Setting.CHANNEL));
        }
        if (settings.differs(before, Setting.BPA)) {
            judge.changeBpa(settings.get(Setting.BPA));
        }
    }

    /** Takes a frame, after all events up to now have run. */
    void offer(F frame, long nowNanos, LinkListener<F> listener) {
        counters.countReceived();
        if (options.filter() != null && !options.filter().passes(frame.network())) {
            counters.countSpared();
            delayLine.addAt(frame, nowNanos);
            return;
        }
        F twin = duplicates.happens(options.duplication()) ? listener.duplicate(frame) : null;
        admit(frame, nowNanos, listener);
        if (twin != null) {
            counters.countDuplicated();
            admit(twin, nowNanos, listener);
        }
    }

    void judge(F frame, long startNanos, long durationNanos, LinkListener<F> listener) {
        counters.countReceived();
        transmission.begin(frame, startNanos, durationNanos, 0);
        judge.decide(transmission);
        if (announce(frame, options.deliversDamaged(), listener)) {
            deliver(frame, startNanos + durationNanos, listener);
        }
    }

    boolean setDistance(double metres) {
        return judge.setDistance(metres);
    }

    long nextDeliveryNanos() {
        return delayLine.nextDueNanos();
    }

    long nextEventNanos() {
        return Math.min(nextDeliveryNanos(), queue.isEmpty() ? TimedQueue.NEVER : transmitter.freeAtNanos());
    }

    /** Runs the event that is due at {@link #nextEventNanos}. A delivery goes before a transmission of the same time. */
    void runEvent(long timeNanos, LinkListener<F> listener) {
        if (nextDeliveryNanos() == timeNanos) {
            deliver(delayLine.remove(), timeNanos, listener);
        } else {
            long offeredNanos = queue.firstNanos();
            queuedBytes -= queue.first().bytes();
            transmit(queue.remove(), offeredNanos, timeNanos, listener);
        }
    }

    Settings settings() {
        return settings;
    }

    Counters counters() {
        return counters;
    }

    Reading read() {
        double snrDb = transmission.signalDbm() - transmission.noiseDbm();
        return new Reading(
                settings,
                counters.copy(),
                queue.size(),
                transmission.channelState(),
                transmission.lossProbability(),
                snrDb);
    }

    void reseed(long seed) {
        RandomStream random = streamOf(seed);
        judge.reseed(random);
        delayLine.reseed(random);
        duplicates.reseed(random.named("duplicate"));
        corruptions.reseed(random.named("corrupt"));
    }

    private void admit(F frame, long nowNanos, LinkListener<F> listener) {
        if (transmitter.freeAtNanos() <= nowNanos) {
            transmit(frame, nowNanos, nowNanos, listener);
        } else if (queue.size() < options.queue().frames()
                && queuedBytes + frame.bytes() <= options.queue().bytes()) {
            queue.add(nowNanos, frame);
            queuedBytes += frame.bytes();
        } else {
            lose(frame, Loss.QUEUE, listener);
        }
    }

    private void transmit(F frame, long offeredNanos, long startNanos, LinkListener<F> listener) {
        boolean isCongested = options.codel() != null
                && codel.shouldDrop(options.codel(), startNanos, startNanos - offeredNanos, queuedBytes);
        if (isCongested && !canMark(frame)) {
            lose(frame, Loss.AQM, listener);
            return;
        }
        transmitter.send(frame, startNanos, judge, transmission);
        if (options.isOut()) {
            lose(frame, Loss.OUTAGE, listener);
            return;
        }
        boolean isMarkedInstead = transmission.fate() == Fate.ERASED && canMark(frame);
        if (isCongested || isMarkedInstead) {
            counters.countMarked();
            transmission.markCongestion(isMarkedInstead);
        }
        boolean isCorrupted = corruptions.happens(options.corruption()) && transmission.fate() == Fate.INTACT;
        if (isCorrupted) {
            transmission.corrupt(corruptions.fresh());
        }
        if (announce(frame, options.deliversDamaged() || isCorrupted, listener)) {
            counters.countDelay(delayLine.add(frame, transmitter.freeAtNanos(), options) - offeredNanos);
        }
    }

    private boolean canMark(F frame) {
        return options.marksEcn() && frame.network().isEcnCapable();
    }

    /** Tells of the frame that was just judged, and says whether it arrives. */
    private boolean announce(F frame, boolean deliversDamaged, LinkListener<F> listener) {
        boolean arrivesDamaged = deliversDamaged && transmission.fate() == Fate.DAMAGED;
        boolean arrives = arrivesDamaged || transmission.fate() == Fate.INTACT;
        listener.transmitted(direction, frame, transmission, arrives);
        if (arrivesDamaged) {
            counters.countDamaged();
        }
        if (!arrives) {
            lose(frame, Loss.CHANNEL, listener);
        }
        return arrives;
    }

    private void deliver(F frame, long timeNanos, LinkListener<F> listener) {
        counters.countDelivered(frame.bytes());
        listener.delivered(direction, frame, timeNanos);
    }

    private void lose(F frame, Loss reason, LinkListener<F> listener) {
        counters.countLost(reason);
        listener.lost(direction, frame, reason);
    }

    private RandomStream streamOf(long seed) {
        return RandomStream.of(seed).named(linkName).named(direction.key());
    }
}

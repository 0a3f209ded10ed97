package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Judge;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * One direction of a link.
 *
 * <pre>
 * offer -> queue -> transmitter -> channel -> delay line -> deliver
 * </pre>
 */
final class Lane<F extends Frame> {
    private final Direction direction;
    private final long queueLimit;
    private final boolean deliversDamaged;
    private final long leastAirtimeNanos;
    private final TimedQueue<F> queue;
    private final Transmitter transmitter;
    private final Judge judge;
    private final DelayLine<F> delayLine;
    private final Counters counters;
    private final Transmission transmission = new Transmission();

    Lane(Direction direction, Settings settings, String linkName) {
        RandomStream random = streamOf(settings.get(Setting.SEED), linkName, direction);
        this.direction = direction;
        queueLimit = settings.get(Setting.QUEUE);
        deliversDamaged = settings.get(Setting.DELIVER_DAMAGED);
        leastAirtimeNanos = settings.get(Setting.CHANNEL).leastAirtimeNanos();
        queue = new TimedQueue<>();
        transmitter = new Transmitter(settings.get(Setting.RATE));
        judge = new Judge(settings.get(Setting.CHANNEL), settings.get(Setting.BPA), random);
        delayLine = new DelayLine<>(settings.get(Setting.DELAY), settings.get(Setting.JITTER), random.named("jitter"));
        counters = new Counters();
    }

    Lane(Lane<F> original) {
        direction = original.direction;
        queueLimit = original.queueLimit;
        deliversDamaged = original.deliversDamaged;
        leastAirtimeNanos = original.leastAirtimeNanos;
        queue = original.queue.copy();
        transmitter = original.transmitter.copy();
        judge = original.judge.copy();
        delayLine = original.delayLine.copy();
        counters = original.counters.copy();
    }

    /** Takes a frame, after all events up to now have run. */
    void offer(F frame, long nowNanos, LinkListener<F> listener) {
        counters.countReceived();
        if (transmitter.freeAtNanos() <= nowNanos) {
            transmit(frame, nowNanos, listener);
        } else if (queue.size() < queueLimit) {
            queue.add(nowNanos, frame);
        } else {
            lose(frame, Loss.QUEUE, listener);
        }
    }

    void judge(F frame, long startNanos, long durationNanos, LinkListener<F> listener) {
        counters.countReceived();
        transmission.begin(frame, startNanos, durationNanos, 0);
        judge.decide(transmission);
        if (announce(frame, listener)) {
            counters.countDelivered();
            listener.delivered(direction, frame, startNanos + durationNanos);
        }
    }

    boolean setDistance(double metres) {
        return judge.setDistance(metres);
    }

    long leastLatencyNanos(int shortestBytes) {
        return Math.max(leastAirtimeNanos, transmitter.nanosFor(shortestBytes)) + delayLine.leastNanos();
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
            counters.countDelivered();
            listener.delivered(direction, delayLine.remove(), timeNanos);
        } else {
            transmit(queue.remove(), timeNanos, listener);
        }
    }

    Counters counters() {
        return counters;
    }

    void reseed(long seed, String linkName) {
        RandomStream random = streamOf(seed, linkName, direction);
        judge.reseed(random);
        delayLine.reseed(random.named("jitter"));
    }

    private void transmit(F frame, long startNanos, LinkListener<F> listener) {
        transmitter.send(frame, startNanos, judge, transmission);
        if (announce(frame, listener)) {
            delayLine.add(frame, transmitter.freeAtNanos());
        }
    }

    /** Tells of the frame that was just judged, and says whether it arrives. */
    private boolean announce(F frame, LinkListener<F> listener) {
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

    private void lose(F frame, Loss reason, LinkListener<F> listener) {
        counters.countLost(reason);
        listener.lost(direction, frame, reason);
    }

    private static RandomStream streamOf(long seed, String linkName, Direction direction) {
        return RandomStream.of(seed).named(linkName).named(direction.key());
    }
}

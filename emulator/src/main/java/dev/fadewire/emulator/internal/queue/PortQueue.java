package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.random.CorrelatedUniform;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * The stages that the frames of one port pass before and after they are sent. Links and stations both use it.
 *
 * <pre>
 * offer -> filter -> duplicate -> queue -> (a sender, and the air) -> corrupt -> delay line -> deliver
 * </pre>
 */
public final class PortQueue<F extends Frame> {
    /** The transmitter that takes frames from the queue: a link's direction, or a station's MAC. */
    public interface Sender<F extends Frame> {
        boolean isFree(long nowNanos);

        /** Says whether a frame that is offered goes on to the queue. If not, the sender has taken it over, as lost. */
        default boolean admits(F frame, long nowNanos, FrameListener<F> listener) {
            return true;
        }

        /** Sends a frame. If {@code isCongested}, CoDel has chosen it for ECN's mark. */
        void send(F frame, long offeredNanos, long nowNanos, boolean isCongested, FrameListener<F> listener);

        /** Passes on, unimpaired, a frame that does not match the filter. */
        void bypass(F frame, long nowNanos, FrameListener<F> listener);
    }

    /** Tells a saturated source when its port needs the next frame. */
    public interface IdleCallback {
        /** From this time on, which may lie ahead, the port has nothing to send unless it is offered more. */
        void becomesIdle(int port, long timeNanos);
    }

    private final int port;
    private final TimedQueue<F> queue;
    private final Classifier classifier;
    private final Codel codel;
    private final DelayLine<F> delayLine;
    private final CorrelatedUniform duplicates;
    private final CorrelatedUniform corruptions;
    private final Counters counters;
    private QueueConfig config;
    private long queuedBytes;
    private IdleCallback idleCallback = (unused, timeNanos) -> {};

    public PortQueue(int port, QueueConfig config, RandomStream random) {
        this.port = port;
        this.config = config;
        queue = new TimedQueue<>();
        classifier = new Classifier();
        codel = new Codel();
        delayLine = new DelayLine<>(random);
        duplicates = new CorrelatedUniform(random.named("duplicate"));
        corruptions = new CorrelatedUniform(random.named("corrupt"));
        counters = new Counters();
    }

    private PortQueue(PortQueue<F> original) {
        port = original.port;

        config = original.config;
        queue = original.queue.copy();
        queuedBytes = original.queuedBytes;
        classifier = original.classifier.copy();
        codel = original.codel.copy();
        delayLine = new DelayLine<>(original.delayLine);
        duplicates = original.duplicates.copy();
        corruptions = original.corruptions.copy();
        counters = original.counters.copy();
    }

    public PortQueue<F> copy() {
        return new PortQueue<>(this);
    }

    public void configure(QueueConfig newConfig) {
        config = newConfig;
    }

    public void reseed(RandomStream random) {
        delayLine.reseed(random);
        duplicates.reseed(random.named("duplicate"));
        corruptions.reseed(random.named("corrupt"));
    }

    /** Takes a frame, after all events up to now have run. */
    public void offer(F frame, long nowNanos, Sender<F> sender, FrameListener<F> listener) {
        counters.countReceived();
        if (!matchesFilter(frame, nowNanos, listener)) {
            counters.countSpared();
            sender.bypass(frame, nowNanos, listener);
            return;
        }
        F duplicate = duplicates.happens(config.duplication()) ? listener.duplicate(frame) : null;
        admit(frame, nowNanos, sender, listener);
        if (duplicate != null) {
            counters.countDuplicated();
            admit(duplicate, nowNanos, sender, listener);
        }
    }

    /** Takes the first frame from the queue, for a sender that is free. CoDel may drop it instead. */
    public void sendNext(long nowNanos, Sender<F> sender, FrameListener<F> listener) {
        long offeredNanos = queue.firstNanos();
        queuedBytes -= queue.first().bytes();
        send(queue.remove(), offeredNanos, nowNanos, sender, listener);
    }

    /** Applies ECN and {@code corrupt} to a frame that has passed the channel, and returns whether it arrives. */
    public boolean arrives(F frame, Transmission transmission, boolean isCongested) {
        boolean isMarkedInstead = transmission.fate() == Fate.ERASED && canMark(frame);
        if (isCongested || isMarkedInstead) {
            counters.countMarked();
            transmission.markCongestion(isMarkedInstead);
        }
        if (corruptions.happens(config.corruption()) && transmission.fate() == Fate.INTACT) {
            transmission.corrupt(corruptions.fresh());
            counters.countDamaged();
            return true;
        }
        return passes(transmission);
    }

    /** Puts a frame that has arrived, after being sent for so long, into the delay line. */
    public void delay(F frame, long offeredNanos, long sendingNanos, long arrivedNanos, FrameListener<F> listener) {
        long dueNanos = delayLine.add(frame, offeredNanos, sendingNanos, arrivedNanos, config);
        counters.countDelay(dueNanos - offeredNanos);
        listener.scheduled(port, frame, dueNanos);
    }

    public void passAtOnce(F frame, long nowNanos) {
        delayLine.addAt(frame, nowNanos);
    }

    public long nextDeliveryNanos() {
        return delayLine.nextDueNanos();
    }

    public void deliverNext(FrameListener<F> listener) {
        long timeNanos = delayLine.nextDueNanos();
        deliver(delayLine.remove(), timeNanos, listener);
    }

    public void lose(F frame, DropReason reason, FrameListener<F> listener) {
        counters.countLost(reason);
        listener.lost(port, frame, reason);
    }

    /** Notes when the sender will finish its frame, and tells the {@link IdleCallback} if no other frame waits. */
    public void noteFreeAt(long timeNanos) {
        if (queue.isEmpty()) {
            idleCallback.becomesIdle(port, timeNanos);
        }
    }

    /** Without a filter, every frame matches. */
public boolean matchesFilter(F frame, long nowNanos, FrameListener<F> listener) { return config.filter() == null || classifier.matches(config.filter(), frame, nowNanos, listener); }

public int queued() {
        return queue.size();
    }

    public boolean isOut() {
        return config.isOut();
    }

    public QueueConfig config() {
        return config;
    }

    public Counters counters() {
        return counters;
    }

    public void onIdle(IdleCallback callback) {
        idleCallback = callback;
    }

    /** Whether a frame with this fate is passed on. */
    public boolean passes(Transmission transmission) {
        boolean arrivesDamaged = config.deliversDamaged() && transmission.fate() == Fate.DAMAGED;
        if (arrivesDamaged) {
            counters.countDamaged();
        }
        return arrivesDamaged || transmission.fate() == Fate.INTACT;
    }

    public void deliver(F frame, long timeNanos, FrameListener<F> listener) {
        counters.countDelivered(frame.bytes());
        listener.delivered(port, frame, timeNanos);
    }

    private void admit(F frame, long nowNanos, Sender<F> sender, FrameListener<F> listener) {
        if (!sender.admits(frame, nowNanos, listener)) {
            return;
        }
        if (sender.isFree(nowNanos)) {
            send(frame, nowNanos, nowNanos, sender, listener);
        } else if (queue.size() < config.queue().frames()
                && queuedBytes + frame.bytes() <= config.queue().bytes()) {
            queue.add(nowNanos, frame);
            queuedBytes += frame.bytes();
        } else {
            lose(frame, DropReason.QUEUE, listener);
        }
    }

    private void send(F frame, long offeredNanos, long nowNanos, Sender<F> sender, FrameListener<F> listener) {
        boolean isCongested = config.codel() != null
                && codel.shouldDrop(config.codel(), nowNanos, nowNanos - offeredNanos, queuedBytes);
        if (isCongested && !canMark(frame)) {
            lose(frame, DropReason.AQM, listener);
        } else {
            sender.send(frame, offeredNanos, nowNanos, isCongested, listener);
        }
    }

    public boolean canMark(F frame) {
        return config.marksEcn() && frame.network().isEcnCapable();
    }
}

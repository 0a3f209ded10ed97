package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.random.CorrelatedUniform;
import dev.fadewire.emulator.internal.random.RandomStream;
import org.jspecify.annotations.Nullable;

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

        /** Sends a frame. If {@code isCongested}, the AQM has chosen it for ECN's mark. */
        void send(F frame, long offeredNanos, long nowNanos, boolean isCongested, FrameListener<F> listener);

        /** A frame that waited has left the queue, and has been sent or dropped. */
        default void noteDequeued(long nowNanos, FrameListener<F> listener) {}

        /** Passes on, unimpaired, a frame that does not match the filter. */
        void bypass(F frame, long nowNanos, FrameListener<F> listener);
    }

    /** Tells a saturated source when its port needs the next frame. */
    public interface IdleCallback {
        /** From this time on, which may lie ahead, the port has nothing to send unless it is offered more. */
        void becomesIdle(int port, long timeNanos);
    }

    private final int port;
    private final Classifier classifier;
    private final QueueDiscipline.Dequeued dequeued = new QueueDiscipline.Dequeued();
    private final DelayLine<F> delayLine;
    private final CorrelatedUniform duplicates;
    private final CorrelatedUniform corruptions;
    private final Counters counters;
    private QueueConfig config;
    private QueueDiscipline<F> discipline;

    /** A CoDel that was switched off, and keeps its state for when it is switched on again. */
    private @Nullable QueueDiscipline<F> pausedCodel;

    /** Gives each new discipline its random stream. */
    private RandomStream aqmSeeds;

    private int queued;
    private IdleCallback idleCallback = (unused, timeNanos) -> {};

    public PortQueue(int port, QueueConfig config, RandomStream random) {
        this.port = port;
        this.config = config;
        aqmSeeds = random.named("aqm");
        discipline = disciplineFor(config.aqm(), aqmSeeds);
        classifier = new Classifier();
        delayLine = new DelayLine<>(random);
        duplicates = new CorrelatedUniform(random.named("duplicate"));
        corruptions = new CorrelatedUniform(random.named("corrupt"));
        counters = new Counters();
    }

    private PortQueue(PortQueue<F> original) {
        port = original.port;

        config = original.config;
        discipline = original.discipline.copy();
        pausedCodel = original.pausedCodel == null ? null : original.pausedCodel.copy();
        aqmSeeds = original.aqmSeeds.copy();
        queued = original.queued;
        classifier = original.classifier.copy();
        delayLine = new DelayLine<>(original.delayLine);
        duplicates = original.duplicates.copy();
        corruptions = original.corruptions.copy();
        counters = original.counters.copy();
    }

    public PortQueue<F> copy() {
        return new PortQueue<>(this);
    }

    /** The frames that wait move to a new discipline with their times of arrival, and none is dropped for it. */
    public void configure(QueueConfig newConfig) {
        config = newConfig;
        if (discipline.retune(config.aqm())) {
            return;
        }
        QueueDiscipline<F> former = discipline;
        if (pausedCodel != null && pausedCodel.retune(config.aqm())) {
            discipline = pausedCodel;
            pausedCodel = null;
        } else {
            discipline = disciplineFor(config.aqm(), aqmSeeds);
        }
        former.handOver(discipline);
        pausedCodel = former instanceof Codel ? former : pausedCodel;
    }

    public void reseed(RandomStream random) {
        aqmSeeds = random.named("aqm");
        discipline.reseed(aqmSeeds.named("reseeded"));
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

    /** Takes the next frame from the queue, for a sender that is free. CoDel may drop it instead. */
    public void sendNext(long nowNanos, Sender<F> sender, FrameListener<F> listener) {
        F frame = discipline.dequeue(nowNanos, config, dequeued);
        queued--;
        if (dequeued.isCongested && !canMark(frame)) {
            lose(frame, DropReason.AQM, listener);
        } else {
            sender.send(frame, dequeued.offeredNanos, nowNanos, dequeued.isCongested || dequeued.isMarked, listener);
        }
        sender.noteDequeued(nowNanos, listener);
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
        if (queued == 0) {
            idleCallback.becomesIdle(port, timeNanos);
        }
    }

    /** Without a filter, every frame matches. */
    public boolean matchesFilter(F frame, long nowNanos, FrameListener<F> listener) {
        return config.filter() == null || classifier.matches(config.filter(), frame, nowNanos, listener);
    }

    public int queued() {
        return queued;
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
            discipline.pass(frame, nowNanos);
            sender.send(frame, nowNanos, nowNanos, false, listener);
        } else {
            enqueue(frame, nowNanos, sender, listener);
        }
    }

    private void enqueue(F frame, long nowNanos, Sender<F> sender, FrameListener<F> listener) {
        DropReason refusal = discipline.enqueue(frame, nowNanos, config);
        if (refusal != null) {
            if (refusal == DropReason.AQM && discipline instanceof Pie) {
                counters.countDroppedByPie();
            }
            lose(frame, refusal, listener);
            return;
        }
        queued++;
        for (F evicted = discipline.evict(config.queue());
                evicted != null;
                evicted = discipline.evict(config.queue())) {
            queued--;
            lose(evicted, DropReason.QUEUE, listener);
            sender.noteDequeued(nowNanos, listener);
        }
    }

    private static <F extends Frame> QueueDiscipline<F> disciplineFor(Aqm aqm, RandomStream seeds) {
        if (aqm instanceof Aqm.Codel codel) {
            return new Codel<>(codel);
        }
        if (aqm instanceof Aqm.FqCodel fqCodel) {
            return new FqCodel<>(fqCodel, RandomStream.of(seeds.nextLong()));
        }
        return aqm instanceof Aqm.Pie pie ? new Pie<>(pie, RandomStream.of(seeds.nextLong())) : new Fifo<>();
    }

    public boolean canMark(F frame) {
        return config.canMark(frame);
    }
}

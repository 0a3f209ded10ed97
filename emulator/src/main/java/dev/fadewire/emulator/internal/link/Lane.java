package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.filter.Classifier;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.random.StickyDraws;
import dev.fadewire.emulator.internal.time.TimedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The way of the frames that enter at one port, before and after the air.
 *
 * <pre>
 * offer -> filter -> duplicate -> queue -> (a sender, and the air) -> corrupt -> delay line -> deliver
 * </pre>
 */
public final class Lane<F extends Frame> {
    /** What puts a lane's frames on the air. */
    public interface Sender<F extends Frame> {
        boolean isFree(long nowNanos);

        /** Says whether a frame that is offered goes on to the queue. If not, the sender has taken it over, as lost. */
        default boolean admits(F frame, long nowNanos, Listener<F> listener) {
            return true;
        }

        /** A frame that met congestion is to get ECN's mark. */
        void send(F frame, long offeredNanos, long nowNanos, boolean isCongested, Listener<F> listener);

        /** Takes a frame that the filter has spared. */
        void bypass(F frame, long nowNanos, Listener<F> listener);
    }

    /** For a source that keeps its port busy. */
    public interface DryWatch {
        /** From this time on, which may lie ahead, the port has nothing to send unless it is offered more. */
        void runsDry(int port, long timeNanos);
    }

    private final int port;
    private final TimedQueue<F> queue;
    private final Classifier classifier;
    private final Codel codel;
    private final DelayLine<F> delayLine;
    private final StickyDraws duplicates;
    private final StickyDraws corruptions;
    private final Counters counters;
    private Settings settings;
    private Impairments options;
    private long queuedBytes;
    private DryWatch dryWatch = (unused, timeNanos) -> {};

    public Lane(int port, Settings settings, RandomStream random) {
        this.port = port;
        this.settings = settings;
        options = Impairments.of(settings);
        queue = new TimedQueue<>();
        classifier = new Classifier();
        codel = new Codel();
        delayLine = new DelayLine<>(random);
        duplicates = new StickyDraws(random.named("duplicate"));
        corruptions = new StickyDraws(random.named("corrupt"));
        counters = new Counters();
    }

    private Lane(Lane<F> original) {
        port = original.port;
        settings = original.settings;
        options = original.options;
        queue = original.queue.copy();
        queuedBytes = original.queuedBytes;
        classifier = original.classifier.copy();
        codel = original.codel.copy();
        delayLine = new DelayLine<>(original.delayLine);
        duplicates = original.duplicates.copy();
        corruptions = original.corruptions.copy();
        counters = original.counters.copy();
    }

    public Lane<F> copy() {
        return new Lane<>(this);
    }

    public void change(Settings changes) {
        settings = settings.changedBy(changes);
        options = Impairments.of(settings);
    }

    public void reseed(RandomStream random) {
        delayLine.reseed(random);
        duplicates.reseed(random.named("duplicate"));
        corruptions.reseed(random.named("corrupt"));
    }

    /** Takes a frame, after all events up to now have run. */
    public void offer(F frame, long nowNanos, Sender<F> sender, Listener<F> listener) {
        counters.countReceived();
        if (options.filter() != null && !classifier.matches(options.filter(), frame, nowNanos, listener)) {
            counters.countSpared();
            sender.bypass(frame, nowNanos, listener);
            return;
        }
        F twin = duplicates.happens(options.duplication()) ? listener.duplicate(frame) : null;
        admit(frame, nowNanos, sender, listener);
        if (twin != null) {
            counters.countDuplicated();
            admit(twin, nowNanos, sender, listener);
        }
    }

    /** Takes the first frame from the queue, for a sender that is free. CoDel may drop it instead. */
    public void sendNext(long nowNanos, Sender<F> sender, Listener<F> listener) {
        long offeredNanos = queue.firstNanos();
        queuedBytes -= queue.first().bytes();
        send(queue.remove(), offeredNanos, nowNanos, sender, listener);
    }

    /** Marks or corrupts a frame that was just judged, and says whether it arrives. */
    public boolean arrives(F frame, Transmission transmission, boolean isCongested) {
        boolean isMarkedInstead = transmission.fate() == Fate.ERASED && canMark(frame);
        if (isCongested || isMarkedInstead) {
            counters.countMarked();
            transmission.markCongestion(isMarkedInstead);
        }
        if (corruptions.happens(options.corruption()) && transmission.fate() == Fate.INTACT) {
            transmission.corrupt(corruptions.fresh());
            counters.countDamaged();
            return true;
        }
        return passes(transmission);
    }

    /** Puts a frame that has arrived, after being sent for so long, into the delay line. */
    public void delay(F frame, long offeredNanos, long sendingNanos, long arrivedNanos, Listener<F> listener) {
        long dueNanos = delayLine.add(frame, offeredNanos, sendingNanos, arrivedNanos, options);
        counters.countDelay(dueNanos - offeredNanos);
        listener.scheduled(port, frame, dueNanos);
    }

    public void passAtOnce(F frame, long nowNanos) {
        delayLine.addAt(frame, nowNanos);
    }

    public long nextDeliveryNanos() {
        return delayLine.nextDueNanos();
    }

    public void deliverNext(Listener<F> listener) {
        long timeNanos = delayLine.nextDueNanos();
        deliver(delayLine.remove(), timeNanos, listener);
    }

    public void lose(F frame, Loss reason, Listener<F> listener) {
        counters.countLost(reason);
        listener.lost(port, frame, reason);
    }

    /** Hears when the sender will be through with the frame that it has. */
    public void noteFreeAt(long timeNanos) {
        if (queue.isEmpty()) {
            dryWatch.runsDry(port, timeNanos);
        }
    }

    public int queued() {
        return queue.size();
    }

    public boolean isOut() {
        return options.isOut();
    }

    public Settings settings() {
        return settings;
    }

    public Counters counters() {
        return counters;
    }

    /** How it stands, with what its latest frame met. */
    public Reading read(Transmission latest, Reading.@Nullable Place place) {
        double snrDb = latest.signalDbm() - latest.noiseDbm();
        return new Reading(
                settings, counters.copy(), queue.size(), latest.channelState(), latest.lossProbability(), snrDb, place);
    }

    void onDry(DryWatch watch) {
        dryWatch = watch;
    }

    /** Whether a frame with this fate is passed on. */
    boolean passes(Transmission transmission) {
        boolean arrivesDamaged = options.deliversDamaged() && transmission.fate() == Fate.DAMAGED;
        if (arrivesDamaged) {
            counters.countDamaged();
        }
        return arrivesDamaged || transmission.fate() == Fate.INTACT;
    }

    void deliver(F frame, long timeNanos, Listener<F> listener) {
        counters.countDelivered(frame.bytes());
        listener.delivered(port, frame, timeNanos);
    }

    private void admit(F frame, long nowNanos, Sender<F> sender, Listener<F> listener) {
        if (!sender.admits(frame, nowNanos, listener)) {
            return;
        }
        if (sender.isFree(nowNanos)) {
            send(frame, nowNanos, nowNanos, sender, listener);
        } else if (queue.size() < options.queue().frames()
                && queuedBytes + frame.bytes() <= options.queue().bytes()) {
            queue.add(nowNanos, frame);
            queuedBytes += frame.bytes();
        } else {
            lose(frame, Loss.QUEUE, listener);
        }
    }

    private void send(F frame, long offeredNanos, long nowNanos, Sender<F> sender, Listener<F> listener) {
        boolean isCongested = options.codel() != null
                && codel.shouldDrop(options.codel(), nowNanos, nowNanos - offeredNanos, queuedBytes);
        if (isCongested && !canMark(frame)) {
            lose(frame, Loss.AQM, listener);
        } else {
            sender.send(frame, offeredNanos, nowNanos, isCongested, listener);
        }
    }

    boolean canMark(F frame) {
        return options.marksEcn() && frame.network().isEcnCapable();
    }
}

package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.BeforeRate;
import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Hearing;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.queue.Pacer;
import dev.fadewire.emulator.internal.queue.PortQueue;
import dev.fadewire.emulator.internal.queue.QueueConfig;
import dev.fadewire.emulator.internal.queue.RateSchedule;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;
import org.jspecify.annotations.Nullable;

/** One direction of a point-to-point link, made of a {@link PortQueue}, a {@link Pacer} and a channel. */
public final class LinkDirection<F extends Frame> implements PortQueue.Sender<F> {
    private final int port;
    private final PortQueue<F> queue;
    private final Pacer pacer;
    private final ErrorSampler sampler;

    private final Transmission transmission = new Transmission();

    /** Null until a channel with {@code before-rate} is first configured. */
    private @Nullable LossesBeforeRate<F> lossesBeforeRate;

    private DirectionConfig config;
    private boolean isChannelBeforeRate;

    public LinkDirection(int port, QueueConfig queueConfig, DirectionConfig config, RandomStream random) {
        this.port = port;
        this.config = config;
        queue = new PortQueue<>(port, queueConfig, random);
        pacer = new Pacer();
        pacer.configure(config.rate(), config.trace(), 0);
        sampler = new ErrorSampler(config.channel(), config.bpa(), random);
        updateChannelPosition();
    }

    public LinkDirection(LinkDirection<F> original) {
        config = original.config;
        port = original.port;
        queue = original.queue.copy();
        pacer = original.pacer.copy();
        sampler = original.sampler.copy();
        lossesBeforeRate = original.lossesBeforeRate == null ? null : original.lossesBeforeRate.copy();
        isChannelBeforeRate = original.isChannelBeforeRate;
    }

    @Override
    public boolean isFree(long nowNanos) {
        return pacer.freeAtNanos() <= nowNanos;
    }

    @Override
    public boolean admits(F frame, long nowNanos, FrameListener<F> listener) {
        if (lossesBeforeRate == null
                || !meetsChannelAtEntry(frame)
                || lossesBeforeRate.admits(frame, nowNanos, sampler, queue.queued())) {
            return true;
        }
        reportDueLosses(lossesBeforeRate, nowNanos, listener);
        queue.noteFreeAt(Math.max(nowNanos, pacer.freeAtNanos()));
        return false;
    }

    @Override
    public void send(F frame, long offeredNanos, long startNanos, boolean isCongested, FrameListener<F> listener) {
        pacer.send(frame, startNanos, meetsChannelAtEntry(frame) ? null : sampler, transmission);
        queue.noteFreeAt(pacer.freeAtNanos());
        if (queue.isOut()) {
            queue.lose(frame, DropReason.OUTAGE, listener);
        } else if (report(frame, queue.arrives(frame, transmission, isCongested), listener)) {
            queue.delay(frame, offeredNanos, pacer.freeAtNanos() - startNanos, pacer.freeAtNanos(), listener);
        }
    }

    @Override
    public void noteDequeued(long nowNanos, FrameListener<F> listener) {
        if (lossesBeforeRate != null) {
            lossesBeforeRate.noteDequeued();
            reportDueLosses(lossesBeforeRate, nowNanos, listener);
        }
    }

    @Override
    public void bypass(F frame, long nowNanos, FrameListener<F> listener) {
        queue.passAtOnce(frame, nowNanos);
    }

    /** Takes the rates that later changes will bring, before the first frame. */
    public void follow(RateSchedule rates) {
        pacer.follow(rates);
    }

    public boolean isSending(long nowNanos) {
        return pacer.isSending(nowNanos);
    }

    public long freeAtNanos() {
        return pacer.freeAtNanos();
    }

    public long refillNanos(long nowNanos) {
        return pacer.refillNanos(nowNanos);
    }

    public PortQueue<F> queue() {
        return queue;
    }

    /** The frames inside keep their places and their times. A new channel takes effect only with {@link #restartChannel}. */
    public void configure(QueueConfig queueConfig, DirectionConfig newConfig, long nowNanos) {
        if (!newConfig.bpa().equals(config.bpa())) {
            sampler.changeBpa(newConfig.bpa());
        }
        config = newConfig;
        queue.configure(queueConfig);
        pacer.configure(config.rate(), config.trace(), nowNanos);
    }

    public void restartChannel() {
        sampler.changeChannel(config.channel());
        updateChannelPosition();
    }

    public long leastLatencyNanos(int shortestBytes) {
        return config.leastLatencyNanos(queue.config(), shortestBytes);
    }

    public void decideFate(F frame, long startNanos, long durationNanos, FrameListener<F> listener) {
        queue.counters().countReceived();
        transmission.begin(frame, startNanos, durationNanos, 0);
        sampler.decide(transmission);
        if (report(frame, queue.passes(transmission), listener)) {
            queue.deliver(frame, startNanos + durationNanos, listener);
        }
    }

    /** A frame that the filter spares keeps just the simulator's own chance. */
    public void decideFate(F frame, Hearing hearing, FrameListener<F> listener) {
        queue.counters().countReceived();
        transmission.begin(frame, hearing.startNanos(), hearing.durationNanos(), 0);
        transmission.measure(transmission.powerDbm(), hearing.signalDbm(), hearing.noiseDbm());
        boolean isSpared = !queue.matchesFilter(frame, hearing.endNanos(), listener);
        transmission.surviveWith(hearing, !isSpared && sampler.hasBpa());
        if (isSpared) {
            queue.counters().countSpared();
            sampler.draw(transmission);
        } else if (queue.isOut()) {
            transmission.erase("outage");
            listener.transmitted(port, frame, transmission, false);
            queue.lose(frame, DropReason.OUTAGE, listener);
            return;
        } else {
            sampler.decide(transmission);
        }
        if (report(frame, queue.passes(transmission), listener)) {
            queue.deliver(frame, hearing.endNanos(), listener);
        }
    }

    public void joinPath(RandomStream path, long nowNanos) {
        sampler.joinPath(path, nowNanos);
    }

    public boolean setDistance(double metres) {
        return sampler.setDistance(metres);
    }

    public long nextEventNanos() {
        return Math.min(queue.nextDeliveryNanos(), queue.queued() == 0 ? TimedQueue.NEVER : pacer.freeAtNanos());
    }

    /** Runs the event that is due at {@link #nextEventNanos}. A delivery goes before a transmission of the same time. */
    public void runEvent(long timeNanos, FrameListener<F> listener) {
        if (queue.nextDeliveryNanos() == timeNanos) {
            queue.deliverNext(listener);
        } else {
            queue.sendNext(timeNanos, this, listener);
        }
    }

    /** The latest frame's transmission, with the channel's state for it. */
    public Transmission latestTransmission() {
        return lossesBeforeRate != null && isChannelBeforeRate ? lossesBeforeRate.latest() : transmission;
    }

    public void reseed(RandomStream random) {
        sampler.reseed(random);
        queue.reseed(random);
    }

    private void updateChannelPosition() {
        isChannelBeforeRate = config.channel() instanceof BeforeRate;
        if (isChannelBeforeRate && lossesBeforeRate == null) {
            lossesBeforeRate = new LossesBeforeRate<>();
        }
    }

    /** A frame that ECN would mark instead of dropping is still sent, so it meets the channel after the queue. */
    private boolean meetsChannelAtEntry(F frame) {
        return isChannelBeforeRate && !queue.canMark(frame) && !queue.isOut();
    }

    private void reportDueLosses(LossesBeforeRate<F> losses, long nowNanos, FrameListener<F> listener) {
        while (losses.isNextDue()) {
            report(losses.remove(transmission, nowNanos), false, listener);
        }
    }

    /** Reports the current transmission to the listener, counts any loss, and returns whether the frame arrives. */
    private boolean report(F frame, boolean arrives, FrameListener<F> listener) {
        listener.transmitted(port, frame, transmission, arrives);
        if (!arrives) {
            queue.lose(frame, DropReason.CHANNEL, listener);
        }
        return arrives;
    }
}

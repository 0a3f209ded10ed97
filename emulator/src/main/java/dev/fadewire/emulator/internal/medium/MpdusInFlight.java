package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.queue.PortQueue;
import java.util.ArrayList;
import java.util.List;

/**
 * Tracks a station's frames from dequeue until they are delivered or lost. The first copy that arrives counts as the
 * frame's delivery, and any others as duplicates.
 */
final class MpdusInFlight<F extends Frame> {
    private final PortQueue<F> queue;
    private final List<PendingMpdu<F>> mpdus = new ArrayList<>();
    private long mpduCount;

    MpdusInFlight(PortQueue<F> queue) {
        this.queue = queue;
    }

    MpdusInFlight<F> copyFor(PortQueue<F> otherQueue) {
        MpdusInFlight<F> copy = new MpdusInFlight<>(otherQueue);
        mpdus.forEach(mpdu -> copy.mpdus.add(mpdu.copy()));
        copy.mpduCount = mpduCount;
        return copy;
    }

    void open(F frame, long offeredNanos, boolean isCongested) {
        mpdus.add(new PendingMpdu<>(mpduCount++, frame, offeredNanos, isCongested));
    }

    /** The frame that the MAC is sending. */
    PendingMpdu<F> latest() {
        return mpdus.get(mpdus.size() - 1);
    }

    /** Puts a copy of a received PPDU into the delay line, unless its errors cause it to be dropped. */
    void deliverTo(int station, Ppdu<F> ppdu, Transmission reception, long nowNanos, FrameListener<F> listener) {
        if (ppdu.frame() == null) {
            if (reception.fate() == Fate.INTACT) {
                queue.counters().countDuplicated();
                queue.delay(listener.copyFor(station, ppdu, reception), ppdu.startNanos(), 0, nowNanos, listener);
            }
            return;
        }
        PendingMpdu<F> mpdu = mpduOf(ppdu);
        if (reception.fate() != Fate.ERASED && queue.arrives(mpdu.frame, reception, mpdu.isCongested)) {
            if (mpdu.hasArrived) {
                queue.counters().countDuplicated();
            }
            mpdu.hasArrived = true;
            queue.delay(listener.copyFor(station, ppdu, reception), mpdu.offeredNanos, 0, nowNanos, listener);
        }
    }

    PendingMpdu<F> mpduOf(Ppdu<F> ppdu) {
        int index = 0;
        while (mpdus.get(index).number != ppdu.mpduNumber()) {
            index++;
        }
        return mpdus.get(index);
    }

    void release(PendingMpdu<F> mpdu, FrameListener<F> listener) {
        if (--mpdu.references > 0) {
            return;
        }
        mpdus.remove(mpdu);
        if (mpdu.hasArrived) {
            listener.released(mpdu.frame);
        } else {
            queue.lose(mpdu.frame, queue.isOut() ? DropReason.OUTAGE : mpdu.dropReason, listener);
        }
    }
}
